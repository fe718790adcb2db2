import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { expect, vi } from 'vitest'
import { cli, startCli } from '../support/cli.js'
import { root } from './manual.js'

const MOCK_ORIGIN = 'http://127.0.0.1:4010'

/** The commands of an `sh` or `console` block that use hypernav or vitest. A `console` block shows their output too. */
export function commandsOf({ language, code }) {
  const pattern = language === 'console' ? /^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm : /^(.+)$/gm
  return [...code.replaceAll('\\\n', '').matchAll(pattern)]
    .map(([, line, shown]) => {
      const [command, comment = ''] = line.replace(/^npx /, '').split(/ +# /)
      const [program, ...args] = command.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''))
      return { program, args, shown, exitCode: comment === 'exits 1' ? 1 : 0 }
    })
    .filter(({ program }) => program === 'hypernav' || program === 'vitest')
}

/** A reader's terminal in `cwd`. A mock that is started there runs on a free port until the next one, or `close`. */
export function openTerminal(cwd) {
  const servers = new Map()
  let mock: ReturnType<typeof startCli> | undefined

  const comparable = (text) =>
    text
      .replace(/ in [\d.]+ s\b/, '')
      .replaceAll(pathToFileURL(cwd).href, 'file:///…')
      .trim()

  async function close() {
    mock?.interrupt()
    await mock?.finished
  }

  async function startMock(args) {
    await close()
    mock = startCli([...args, '--port', '0'], { cwd })
    const { output, finished } = mock
    const started = vi.waitUntil(() => /http:\/\/[\d.:]+/.exec(output.stdout), { timeout: 2 ** 30 })
    const [origin] = await Promise.race([started, finished.then(() => expect.fail(output.stderr))])
    servers.set(MOCK_ORIGIN, origin)
  }

  async function run({ program, args, shown, exitCode }) {
    if (program === 'vitest') {
      await promisify(execFile)(process.execPath, [join(root, 'node_modules/vitest/vitest.mjs'), ...args], {
        cwd,
      })
    } else if (args[0] === 'mock') {
      await startMock(args)
    } else {
      const { code, stdout, stderr } = await cli(args, { cwd })
      if (shown === undefined) expect(code, `the exit code after ${stderr}`).toBe(exitCode)
      else expect(comparable(stdout + stderr)).toBe(comparable(shown))
    }
  }

  return { servers, run, close }
}
