import { fork } from 'node:child_process'
import { once } from 'node:events'

/** Starts a server of this folder in another process. The server sends its port, and ends when disconnected. */
export async function startServer(file, args = []) {
  const child = fork(new URL(file, import.meta.url), args, { execArgv: [] })
  const [port] = await once(child, 'message')
  return { origin: `http://127.0.0.1:${port}`, stop: () => child.disconnect() }
}
