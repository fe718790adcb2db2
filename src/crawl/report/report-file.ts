import { type FileHandle, rm } from 'node:fs/promises'
import { resolve } from 'node:path'
import { HypernavError } from '../../errors.js'
import { type IfPresent, openOutput, writeError } from '../lines/output-file.js'

/** How a file that an earlier crawl wrote is told from any other. */
const SIGNATURES = {
  report: '<meta name="generator" content="hypernav">',
  'JUnit report': '<testsuites name="hypernav crawl"',
}

/** The file of a report: claimed before the crawl, and written after it. */
export class ReportFile {
  readonly #handle: FileHandle
  readonly #name: string
  readonly #path: string

  private constructor(handle: FileHandle, name: string, cwd: string) {
    this.#handle = handle
    this.#name = name
    this.#path = resolve(cwd, name)
  }

  /** A resumed crawl replaces its earlier report, but no other file. */
  static async open(
    format: keyof typeof SIGNATURES,
    name: string,
    cwd: string,
    ifPresent: IfPresent,
  ): Promise<ReportFile> {
    const advice = `Add --overwrite to replace it, or choose another name for the ${format}.`
    const { handle, size } = await openOutput(name, cwd, ifPresent, advice)
    if (size > 0 && ifPresent === 'resume') {
      const { buffer } = await handle.read({ buffer: Buffer.alloc(256), position: 0 })
      if (!buffer.includes(SIGNATURES[format])) {
        await handle.close()
        throw new HypernavError('file', `${name} exists already, and is not a ${format}`, { advice })
      }
    }
    return new ReportFile(handle, name, cwd)
  }

  async write(text: string): Promise<void> {
    try {
      if ((await this.#handle.stat()).size > 0) await this.#handle.truncate(0)
      await this.#handle.appendFile(text)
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
