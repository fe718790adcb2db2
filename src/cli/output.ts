import type { Writable } from 'node:stream'
import { styleText } from 'node:util'
import { stringifyJson } from '../json/stringify.js'
import { member } from '../json/value.js'
import { printable } from '../printable.js'

export type Style = 'bold' | 'dim' | 'red' | 'yellow' | 'green' | 'cyan'

/** A piece of a line: plain text, or text in a style. */
export type Span = string | readonly [Style, string]

/** Standard output or error. What goes through `line` and `json` cannot steer a terminal. */
export class Output {
  readonly isTerminal: boolean
  readonly hasColours: boolean
  readonly #stream: Writable
  readonly #closing = new AbortController()
  #written: Promise<void> = Promise.resolve()

  constructor(stream: Writable, env: NodeJS.ProcessEnv) {
    this.#stream = stream
    this.isTerminal = 'isTTY' in stream && stream.isTTY === true
    this.hasColours = wantsColours(env, this.isTerminal)
    stream.on('error', (error) => this.#closing.abort(error))
  }

  /** Aborted once nothing more can be written, as after `| head`. A long command stops on it. */
  get closed(): AbortSignal {
    return this.#closing.signal
  }

  /** Why writing failed, unless it is only that the reader has gone. */
  get failure(): unknown {
    const { reason } = this.closed
    return member(reason, 'code') === 'EPIPE' ? undefined : reason
  }

  line(...spans: readonly Span[]): void {
    this.write(`${spans.map((span) => this.#render(span)).join('')}\n`)
  }

  /** With an `indent` of 0, the value takes one line. */
  json(value: unknown, indent = 2): void {
    // Inside JSON's strings, which is the only place they can be, the escapes stand for the same text.
    this.write(`${stringifyJson(value, indent).split('\n').map(printable).join('\n')}\n`)
  }

  /** Writes text as it is: never give it a server's. */
  write(text: string): void {
    if (this.closed.aborted) return
    this.#written = new Promise((resolve) => {
      this.#stream.write(text, (error) => {
        if (error) this.#closing.abort(error)
        resolve()
      })
    })
  }

  /** Resolves when all that was written has been taken. Await it to let a slow reader set the pace. */
  flushed(): Promise<void> {
    return this.#written
  }

  #render(span: Span): string {
    if (typeof span === 'string') return printable(span)
    const [style, text] = span
    return this.hasColours ? styleText(style, printable(text), { validateStream: false }) : printable(text)
  }
}

function wantsColours({ NO_COLOR, FORCE_COLOR, TERM }: NodeJS.ProcessEnv, isTerminal: boolean): boolean {
  if (NO_COLOR) return false
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false'
  return isTerminal && TERM !== 'dumb'
}
