import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { constants } from 'node:fs'
import { open, realpath, stat } from 'node:fs/promises'
import { createServer } from 'node:net'
import { basename, dirname, resolve } from 'node:path'
import { HypernavError } from '../../errors.js'
import { member } from '../../json/value.js'
import { writeError } from './output-file.js'

/** The flag of `open` that locks a file on macOS and the BSDs. Node has no name for it. */
const O_EXLOCK = 0x20
/** Versions of Node disagree on whether a shorter abstract name is padded to this. */
const SOCKET_NAME_LENGTH = 108

export type Unlock = () => Promise<void>

/**
 * Keeps other crawls on this machine from a file, which need not exist yet. The lock is the operating system's, so it
 * ends with the process, however that ends.
 */
export async function lockFile(name: string, cwd: string): Promise<Unlock | undefined> {
  const path = await realpath(resolve(cwd, name)).catch(() => resolve(cwd, name))
  // Any number of crawls may write to a device or a pipe.
  if ((await stat(path).catch(() => undefined))?.isFile() === false) return undefined
  try {
    return await (/darwin|bsd/.test(process.platform) ? lockByOpening(path) : lockByListening(path))
  } catch (error) {
    const code = member(error, 'code')
    if (code !== 'EADDRINUSE' && code !== 'EAGAIN') throw writeError(name, error)
    throw new HypernavError('file', `Another crawl is writing ${name}`, {
      advice: 'Wait until it has ended, or choose another file.',
    })
  }
}

async function lockByOpening(path: string): Promise<Unlock> {
  const handle = await open(path, constants.O_RDWR | constants.O_CREAT | constants.O_NONBLOCK | O_EXLOCK)
  return () => handle.close()
}

/** Only one process can listen at a named pipe of Windows or an abstract socket of Linux, and neither is a file. */
async function lockByListening(path: string): Promise<Unlock> {
  // A folder may have several paths, and the file itself is replaced when lines are taken out of it.
  const { dev, ino } = await stat(dirname(path), { bigint: true })
  const id = `hypernav-${createHash('sha256')
    .update(`${dev} ${ino} ${basename(path)}`)
    .digest('hex')}`
  const address =
    process.platform === 'win32' ? `\\\\.\\pipe\\${id}` : `\0${id}`.padEnd(SOCKET_NAME_LENGTH, '-')
  const server = createServer((socket) => socket.destroy()).unref()
  await once(server.listen({ path: address, exclusive: true }), 'listening')
  return async () => void (await once(server.close(), 'close'))
}
