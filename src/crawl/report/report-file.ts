import { type FileHandle, rm } from 'node:fs/promises'
import { resolve } from 'node:path'
import { HypernavError } from '../../errors.js'
import { type IfPresent, openOutput, writeError } from '../lines/output-file.js'
import type { Subject } from './findings.js'
import { KindGraph } from './kind-graph.js'

const SIGNATURE = '<meta name="generator" content="hypernav">'
const ADVICE = 'Add --overwrite to replace it, or choose another name for the report.'

/** The file of a report: claimed before the crawl, and written after it. */
export class ReportFile {
  readonly kinds = new KindGraph()
  readonly #handle: FileHandle
  readonly #name: string
  readonly #path: string

  private constructor(handle: FileHandle, name: string, cwd: string) {
    this.#handle = handle
    this.#name = name
    this.#path = resolve(cwd, name)
  }

  /** A resumed crawl replaces its earlier report, but no other file. */
  static async open(name: string, cwd: string, ifPresent: IfPresent): Promise<ReportFile> {
    const { handle, size } = await openOutput(name, cwd, ifPresent, ADVICE)
    if (size > 0 && ifPresent === 'resume') {
      const { buffer } = await handle.read({ buffer: Buffer.alloc(256), position: 0 })
      if (!buffer.includes(SIGNATURE)) {
        await handle.close()
        throw new HypernavError('file', `${name} exists already, and is not a report`, { advice: ADVICE })
      }
    }
    return new ReportFile(handle, name, cwd)
  }

  async write(subject: Subject): Promise<void> {
    const { renderPage } = await import('./page.js')
    const page = renderPage(subject, this.kinds.kinds)
    try {
      if ((await this.#handle.stat()).size > 0) await this.#handle.truncate(0)
      await this.#handle.appendFile(page)
    } catch (error) {
      throw writeError(this.#name, error)
    }
  }

  /** A crawl that could not run leaves no empty report behind. */
  async close(): Promise<void> {
    const stats = await this.#handle.stat()
    await this.#handle.close()
    if (stats.isFile() && stats.size === 0) await rm(this.#path, { force: true })
  }
}
