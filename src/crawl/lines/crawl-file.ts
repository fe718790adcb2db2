import { appendFileSync } from 'node:fs'
import { type FileHandle, open, realpath, rename, rm, writeFile } from 'node:fs/promises'
import { basename, dirname, join, resolve } from 'node:path'
import { HypernavError } from '../../errors.js'
import { stringifyJson } from '../../json/stringify.js'
import { printable } from '../../printable.js'
import type { Line } from './line.js'
import { createLineParser, parseOrUndefined } from './line-parser.js'
import { type IfPresent, openOutput, writeError } from './output-file.js'

const NEWLINE = 0x0a
const LINES_PER_WRITE = 64
const LINE_START = '{"version":'

/** `number` counts the lines of the file from 1. */
type OnLine = (line: Line, number: number) => void

/** A file of JSON lines, which is all the state that a crawl needs to be resumed. */
export class CrawlFile {
  readonly #handle: FileHandle
  readonly #name: string
  readonly #path: string

  private constructor(handle: FileHandle, name: string, cwd: string) {
    this.#path = resolve(cwd, name)
    this.#handle = handle
    this.#name = name
  }

  /** To resume, it gives `onLine` each line that is there. If that throws, the file is left as it was. */
  static async open(name: string, cwd: string, ifPresent: IfPresent, onLine: OnLine): Promise<CrawlFile> {
    const advice = 'Add --resume to go on with that crawl, or --overwrite to replace it.'
    const { handle, size } = await openOutput(name, cwd, ifPresent, advice)
    const file = new CrawlFile(handle, name, cwd)
    try {
      if (size > 0) await (ifPresent === 'resume' ? file.#replay(size, onLine) : handle.truncate(0))
    } catch (error) {
      await handle.close()
      throw error
    }
    return file
  }

  /** Not buffered: when this returns, the line outlives the process. */
  append(line: Line): void {
    this.#write(`${printable(stringifyJson(line))}\n`)
  }

  /**
   * Takes out the lines with these numbers. A whole copy replaces the file in one step, so a process that is killed
   * leaves either, and the next run finds the same lines obsolete.
   */
  async close(obsolete: ReadonlySet<number>): Promise<void> {
    if (obsolete.size === 0) return this.#handle.close()
    let copy: string | undefined
    try {
      const path = await realpath(this.#path)
      copy = join(dirname(path), `.${basename(path)}.hypernav-copy`)
      await this.#copyTo(copy, obsolete)
      // Windows does not replace a file that is open.
      await this.#handle.close()
      await rename(copy, path)
    } catch (error) {
      await Promise.allSettled([this.#handle.close(), copy && rm(copy, { force: true })])
      throw writeError(this.#name, error)
    }
  }

  async #copyTo(path: string, obsolete: ReadonlySet<number>): Promise<void> {
    const { mode } = await this.#handle.stat()
    await rm(path, { force: true })
    const copy = await open(path, 'wx', mode)
    try {
      await copy.chmod(mode)
      await writeFile(copy, chunksWithout(obsolete, this.#handle))
      await copy.sync()
    } finally {
      await copy.close()
    }
  }

  async #replay(size: number, onLine: OnLine): Promise<void> {
    const parse = await createLineParser()
    let number = 0
    for await (const bytes of linesOf(this.#handle)) {
      if (++number === 1) this.#checkEncoding(bytes)
      // This takes off a byte-order mark and a carriage return too.
      const text = bytes.toString().trim()
      const isEnded = bytes.at(-1) === NEWLINE
      if (!isEnded && isTorn(text)) return this.#handle.truncate(size - bytes.length)
      if (text !== '') onLine(parse(text, `Line ${number} of ${this.#name}`), number)
      if (!isEnded) this.#write('\n')
    }
  }

  /** UTF-16 begins with a byte-order mark, or has a zero in one of its first two bytes. */
  #checkEncoding([first, second]: Buffer): void {
    if (first !== 0xff && first !== 0xfe && (first === 0) === (second === 0)) return
    throw new HypernavError('file', `${this.#name} is not in UTF-8, so no line can be added to it`, {
      advice: 'Save it as UTF-8. PowerShell writes UTF-16 for ">": use --out instead.',
    })
  }

  #write(text: string): void {
    try {
      appendFileSync(this.#handle.fd, text)
    } catch (error) {
      throw writeError(this.#name, error)
    }
  }
}

/** Whether this is a line whose writing was cut short, and not someone else's text. A power cut leaves zeros. */
function isTorn(text: string): boolean {
  const start = text.slice(0, LINE_START.length).replaceAll('\0', '')
  return LINE_START.startsWith(start) && parseOrUndefined(text) === undefined
}

/** The other lines, many at a time, since a write for each would be slow. */
async function* chunksWithout(numbers: ReadonlySet<number>, handle: FileHandle): AsyncGenerator<Buffer> {
  const lines: Buffer[] = []
  let number = 0
  for await (const bytes of linesOf(handle)) {
    if (!numbers.has(++number)) lines.push(bytes)
    if (lines.length === LINES_PER_WRITE) yield Buffer.concat(lines.splice(0))
  }
  yield Buffer.concat(lines)
}

/** Each with its newline, if it has one. They are bytes, since a torn line may end inside a character. */
async function* linesOf(handle: FileHandle): AsyncGenerator<Buffer, void, undefined> {
  let pieces: Buffer[] = []
  for (let position = 0; ; ) {
    const { buffer, bytesRead } = await handle.read({ buffer: Buffer.allocUnsafe(1 << 18), position })
    if (bytesRead === 0) break
    position += bytesRead
    let rest = buffer.subarray(0, bytesRead)
    for (let end = rest.indexOf(NEWLINE); end >= 0; end = rest.indexOf(NEWLINE)) {
      yield Buffer.concat([...pieces, rest.subarray(0, end + 1)])
      pieces = []
      rest = rest.subarray(end + 1)
    }
    if (rest.length > 0) pieces.push(rest)
  }
  if (pieces.length > 0) yield Buffer.concat(pieces)
}
