import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { tmpdir } from 'node:os'
import { findProgram } from '../support/programs.js'
import { startServer } from '../support/server.js'

export const program = findProgram('redis-server')

export async function freePort() {
  const { port, close } = await startServer({})
  await close()
  return port
}

export async function startRedis(port, ...args) {
  const server = spawn(program, ['--bind', '127.0.0.1', '--port', port, '--save', '', ...args], {
    cwd: tmpdir(),
  })
  for (let log = ''; !log.includes('Ready to accept'); ) log += await once(server.stdout, 'data')
  return server
}
