import { type FileHandle, open } from 'node:fs/promises'
import { resolve } from 'node:path'
import { HypernavError, messageOf } from '../../errors.js'
import { member } from '../../json/value.js'

const REASONS: ReadonlyMap<unknown, string> = new Map([
  ['ENOENT', 'its folder does not exist'],
  ['ENOTDIR', 'its folder does not exist'],
  ['EISDIR', 'it is a folder'],
  ['EACCES', 'permission is denied'],
  ['ENOSPC', 'the disk is full'],
])

/** What to do with a file that has something in it already. */
export type IfPresent = 'refuse' | 'resume' | 'overwrite'

/** Opens a file to read and append, and makes it if it is not there. Nothing in it is changed yet. */
export async function openOutput(
  name: string,
  cwd: string,
  ifPresent: IfPresent,
  advice: string,
): Promise<{ handle: FileHandle; size: number }> {
  const handle = await open(resolve(cwd, name), 'a+').catch((error: unknown) => {
    throw writeError(name, error)
  })
  const { size } = await handle.stat()
  if (size === 0 || ifPresent !== 'refuse') return { handle, size }
  await handle.close()
  throw new HypernavError('file', `${name} exists already`, { advice })
}

export function writeError(name: string, cause: unknown): HypernavError {
  const reason = REASONS.get(member(cause, 'code')) ?? messageOf(cause)
  return new HypernavError('file', `Cannot write ${name}: ${reason}`, { cause })
}
