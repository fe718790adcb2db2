import { execFile, spawn } from 'node:child_process'
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir, userInfo } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'

const DEBIAN_SITE = '/usr/share/wordpress'
const PACKAGES = 'wordpress wordpress-theme-twentytwentythree mariadb-server php-cli php-mysql'

const beside = (name) => fileURLToPath(new URL(name, import.meta.url))

/** Resolves with the match once the child's log has `pattern`. */
function logged(child, pattern) {
  return new Promise((resolve, reject) => {
    let log = ''
    child.on('error', reject)
    child.on('close', () => reject(new Error(`${child.spawnfile} ended before it was ready:\n${log}`)))
    child.stderr.on('data', (chunk) => {
      log += chunk
      const match = log.match(pattern)
      if (match) resolve(match)
    })
  })
}

/**
 * Starts Debian's WordPress in a temporary folder, for tests to get with `inject('wordpress')`. This is a global
 * setup because vitest's own process gets to clean up after Ctrl-C, and a worker does not.
 */
export async function setup({ provide }) {
  if (!existsSync(DEBIAN_SITE))
    throw new Error(`There is no ${DEBIAN_SITE}. Run: apt-get install ${PACKAGES}`)

  const folder = mkdtempSync(join(tmpdir(), 'hypernav-wordpress-'))
  const site = join(folder, 'site')
  const socket = join(folder, 'socket')
  // mariadbd is in /usr/sbin, which only root has on its path.
  const env = { PATH: `${process.env.PATH}:/usr/sbin`, SITE_SOCKET: socket }
  const children = []

  function run(program, args, moreEnv) {
    const result = promisify(execFile)(program, args, { cwd: site, env: { ...env, ...moreEnv } })
    children.push(result.child)
    return result
  }

  function serve(program, args, ready) {
    const child = spawn(program, args, { cwd: site, env, stdio: ['ignore', 'ignore', 'pipe'] })
    children.push(child)
    return logged(child, ready)
  }

  // The data is thrown away, so nothing needs to shut down cleanly.
  function stop() {
    for (const child of children) child.kill('SIGKILL')
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 })
  }
  process.once('exit', stop)

  try {
    mkdirSync(site)
    await run('cp', ['--recursive', '--dereference', `${DEBIAN_SITE}/.`, site])
    copyFileSync(beside('wordpress-config.php'), join(site, 'wp-config.php'))

    const database = ['--no-defaults', `--datadir=${join(folder, 'data')}`, `--user=${userInfo().username}`]
    // Otherwise only the system's root could log in as the database's.
    await run('mariadb-install-db', [...database, '--auth-root-authentication-method=normal'])
    await serve('mariadbd', [...database, '--skip-networking', `--socket=${socket}`], /ready for connections/)
    await run('mariadb', ['--no-defaults', `--socket=${socket}`, '--user=root', '-e', 'create database site'])

    // Without index.php as its router, PHP takes a path such as /wp-json/oembed/1.0 for a missing file.
    const [, origin] = await serve('php', ['-q', '-S', '127.0.0.1:0', 'index.php'], /\((http:.+)\) started/)
    const SERVER_PORT = new URL(origin).port
    const { stdout: password } = await run('php', [beside('wordpress-install.php')], { SERVER_PORT })
    provide('wordpress', { origin, authorization: `Basic ${btoa(`admin:${password}`)}` })
    return stop
  } catch (error) {
    stop()
    throw error
  }
}
