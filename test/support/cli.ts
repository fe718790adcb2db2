import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { Readable, Writable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'
import { buildSync } from 'esbuild'
import { onTestFinished } from 'vitest'
import { run } from '../../src/cli/run.js'

const root = fileURLToPath(new URL('../..', import.meta.url))

/** A folder that is removed when the test ends. What is neither text nor bytes is written as JSON. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'hypernav-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  for (const [name, content] of Object.entries(files)) {
    const isRaw = typeof content === 'string' || content instanceof Uint8Array
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content, null, 2))
  }
  return folder
}

/** Starts the command line in this process. `output` grows as it writes; `interrupt` is Ctrl-C. */
export function startCli(args, { cwd = root, env = {}, stdin = '', isTTY = false, stdout } = {}) {
  const output = { stdout: '', stderr: '' }
  const listeners = []
  const capture = (name) => {
    const write = (chunk, _encoding, done) => {
      output[name] += chunk
      done()
    }
    return Object.assign(new Writable({ write }), { isTTY })
  }
  const finished = run(args, {
    stdin: Readable.from([Buffer.from(stdin)]),
    stdout: stdout ?? capture('stdout'),
    stderr: capture('stderr'),
    env,
    cwd,
    onInterrupt: (listener) => listeners.push(listener),
  }).then((code) => ({ code, ...output }))
  const interrupt = () => {
    for (const listener of listeners.splice(0)) listener()
  }
  return { output, finished, interrupt }
}

/** Runs the command line in this process, and resolves with `{ code, stdout, stderr }`. */
export const cli = (args, options) => startCli(args, options).finished

/** The path of the command line as JavaScript. Bundling it takes a fraction of the time that a loader of TypeScript does. */
export function bundleCli() {
  const folder = folderWith({ 'package.json': readFileSync(join(root, 'package.json')) })
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction')
  buildSync({
    entryPoints: [join(root, 'src/cli/main.ts')],
    outdir: join(folder, 'dist/cli'),
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  })
  return join(folder, 'dist/cli/main.js')
}

/** Starts the command line as a process of its own, which is slow: keep it for pipes and signals. */
export function spawnCli(args, { cwd = root, env = {}, main = bundleCli() } = {}) {
  const child = spawn(process.execPath, [main, ...args], {
    cwd,
    env: { ...process.env, no_proxy: '*', ...env },
  })
  onTestFinished(() => void child.kill('SIGKILL'))
  const read = (stream) => text(stream).catch(() => '')
  const finished = Promise.all([once(child, 'exit'), read(child.stdout), read(child.stderr)]).then(
    ([[code], stdout, stderr]) => ({ code, stdout, stderr }),
  )
  return { child, finished }
}
