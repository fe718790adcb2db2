// Packs the package and uses it from an empty folder, as a new user would. It needs the npm registry.
import assert from 'node:assert/strict'
import { spawn, spawnSync } from 'node:child_process'
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

const root = fileURLToPath(new URL('..', import.meta.url))
const { name, version, exports, devDependencies } = JSON.parse(
  readFileSync(join(root, 'package.json'), 'utf8'),
)
const folder = mkdtempSync(join(tmpdir(), 'hypernav-package-'))

/** The oldest compiler that the README promises, and the project's own. */
const COMPILERS = { 'typescript-oldest': '5.0', 'typescript-newest': devDependencies.typescript }

/** Runs a shell command, and gives what it printed. */
function run(command, { cwd = folder, expectedStatus = 0 } = {}) {
  console.log(`$ ${command}`)
  const { status, stdout, stderr } = spawnSync(command, {
    cwd,
    shell: true,
    encoding: 'utf8',
    timeout: 300_000,
  })
  assert.equal(status, expectedStatus, `It exited with ${status}:\n${stdout}${stderr}`)
  return stdout + stderr
}

const hypernav = (args, options) => run(`npx --no -- hypernav ${args}`, options)

function install() {
  run(`npm pack --pack-destination "${folder}"`, { cwd: root })
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, type: 'module' }))
  const compilers = Object.entries(COMPILERS).map(([alias, range]) => `"${alias}@npm:typescript@${range}"`)
  run(`npm install --ignore-scripts ./${name}-${version}.tgz ${compilers.join(' ')}`)
  cpSync(join(root, 'demo/bookshop/schemas'), join(folder, 'schemas'), { recursive: true })
  cpSync(join(root, 'test/surface/consumer'), folder, { recursive: true })
}

function loadEveryEntry() {
  assert.equal(hypernav('--version').trim(), version)
  for (const path of Object.keys(exports)) run(`node -e "require('${name}${path.slice(1)}')"`)
  const withoutMsw = run(`node -e "require('hypernav/mock').mockApi({}, {})"`, { expectedStatus: 1 })
  assert.match(withoutMsw, /npm install --save-dev msw/)
}

/** It fails if anything imports a module of Node. */
async function bundleForBrowsers() {
  const entryPoints = ['hypernav', 'hypernav/links', 'hypernav/validator']
  const options = { bundle: true, format: 'esm', platform: 'browser', outdir: 'unused', write: false }
  await build({ absWorkingDir: folder, entryPoints, ...options })
}

/** Calls `use` with the URL of `hypernav mock`. */
async function withMock(use) {
  const args = ['node_modules/hypernav/dist/cli/main.js', 'mock', 'schemas/shop.json', '--port', '0']
  const mock = spawn(process.execPath, args, { cwd: folder, stdio: ['ignore', 'pipe', 'ignore'] })
  try {
    for await (const line of createInterface(mock.stdout)) return use(/http:\S+/.exec(line)[0])
    assert.fail('hypernav mock did not start')
  } finally {
    mock.kill()
  }
}

function crawl(url) {
  assert.match(hypernav(`crawl ${url} --out shop.jsonl --report shop.html`), /\d+ valid, 0 invalid, 0 broken/)
  assert.match(readFileSync(join(folder, 'shop.html'), 'utf8'), /<svg/)
  const shared = hypernav(`crawl ${url} --redis ${url.replace('http', 'redis')} --name none`, {
    expectedStatus: 2,
  })
  assert.match(shared, /npm install bullmq ioredis/)
}

function navigateWithTypes(url) {
  hypernav('types schemas/shop.json --out shop.d.ts')
  for (const compiler of Object.keys(COMPILERS)) run(`node node_modules/${compiler}/bin/tsc`)
  const output = run(`node without-peers.js ${url}`)
  assert.match(output, /^typed: book 4\nlink: https:\/\/shop\.example\/4\n.*npm install bullmq ioredis/s)
}

function testOnMock() {
  run(`npm install --ignore-scripts "msw@${devDependencies.msw}" "vitest@${devDependencies.vitest}"`)
  cpSync(join(folder, 'schemas'), join(folder, 'bookshop/schemas'), { recursive: true })
  cpSync(join(root, 'demo/bookshop.test.ts'), join(folder, 'bookshop.test.ts'))
  // `run` guards against a hang. Vitest's own 5 seconds are too few for a busy machine.
  run('npx --no -- vitest run --testTimeout=0 --hookTimeout=0')
}

try {
  install()
  loadEveryEntry()
  await bundleForBrowsers()
  await withMock((url) => {
    crawl(url)
    navigateWithTypes(url)
  })
  testOnMock()
  console.log('The package works.')
} finally {
  rmSync(folder, { recursive: true, force: true })
}
