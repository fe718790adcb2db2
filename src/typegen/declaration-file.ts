import { mkdir, readFile, writeFile } from 'node:fs/promises'
import { dirname, resolve } from 'node:path'
import { invalidOption } from '../errors.js'
import { member } from '../json/value.js'
import { HEADER } from './generate-types.js'

/** The file that the types are kept in. */
export class DeclarationFile {
  readonly #name: string
  readonly #path: string

  constructor(name: string, cwd: string) {
    this.#name = name
    this.#path = resolve(cwd, name)
  }

  async compare(text: string): Promise<'current' | 'stale' | 'missing'> {
    const existing = await this.#read()
    if (existing === undefined) return 'missing'
    return existing === text ? 'current' : 'stale'
  }

  /** Leaves a current file untouched, so that watchers stay quiet, and never replaces someone's own work. */
  async write(text: string): Promise<void> {
    const existing = await this.#read()
    if (existing === text) return
    if (existing?.trim() && !existing.includes(HEADER)) {
      throw invalidOption(
        `${this.#name} was not written by \`hypernav types\`, so it is left as it is`,
        'Name another file, or delete this one first.',
      )
    }
    await mkdir(dirname(this.#path), { recursive: true })
    await writeFile(this.#path, text)
  }

  /** Git and editors change line endings and add byte-order marks; that makes no file stale. */
  async #read(): Promise<string | undefined> {
    try {
      return (await readFile(this.#path, 'utf8')).replace(/^\ufeff/, '').replaceAll('\r\n', '\n')
    } catch (error) {
      const code = member(error, 'code')
      if (code === 'ENOENT') return undefined
      throw code === 'EISDIR'
        ? invalidOption(`${this.#name} is a folder`, 'Name a file, such as api.d.ts.')
        : error
    }
  }
}
