// Packs the package and uses it from an empty folder, as a new user would. It needs the npm registry.
import assert from 'node:assert/strict'
import { spawn, spawnSync } from 'node:child_process'
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, relative } from 'node:path'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

const root = fileURLToPath(new URL('..', import.meta.url))
const { name, version, exports, devDependencies } = JSON.parse(
  readFileSync(join(root, 'package.json'), 'utf8'),
)
const folder = mkdtempSync(join(tmpdir(), 'hypernav-package-'))
const installed = join(folder, 'node_modules', name)

/** The oldest compiler that the README promises, and the project's own. */
const COMPILERS = { 'typescript-oldest': '5.0', 'typescript-newest': devDependencies.typescript }

/** ts-jest needs the compiler's JavaScript API, which TypeScript 7 lacks. */
const JEST = 'jest@30 ts-jest@29 typescript@5 @types/node@20 @babel/preset-env@7 @babel/preset-typescript@7'

/** Runs a shell command, and gives what it printed. */
function run(command, { cwd = folder, expectedStatus = 0, env } = {}) {
  console.log(`$ ${command}`)
  const { status, stdout, stderr } = spawnSync(command, {
    cwd,
    env: { ...process.env, ...env },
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
  cpSync(join(installed, 'demo/bookshop/schemas'), join(folder, 'schemas'), { recursive: true })
  cpSync(join(root, 'test/surface/consumer'), folder, { recursive: true })
}

/** Anchors are checked in test/docs. Here, each link must lead to a file that was packed. */
function followManualLinks() {
  const pages = readdirSync(installed, { recursive: true }).filter((path) =>
    /^(?!node_modules).*\.md$/.test(path),
  )
  for (const page of ['README.md', 'CHANGELOG.md']) assert.ok(pages.includes(page), `${page} is not packed`)
  const broken = pages.flatMap((page) => {
    const prose = readFileSync(join(installed, page), 'utf8').replace(/```.*?```|`[^`\n]*`/gs, '')
    return [...prose.matchAll(/(?:\]\(|^\[[^\]]+\]: +|(?:href|src)=")(?![a-z]+:)([^\s)#"]+)/gm)]
      .map(([, link]) => join(installed, dirname(page), decodeURI(link)))
      .filter((target) => !existsSync(target) || relative(installed, target).startsWith('..'))
      .map((target) => `${page} links to ${relative(installed, target)}`)
  })
  assert.equal(broken.length, 0, `These are not in the tarball:\n${broken.join('\n')}`)
}

function loadEveryEntry() {
  assert.equal(hypernav('--version').trim(), version)
  run(`node -e "require('${name}/package.json')"`)
  for (const path of Object.keys(exports).filter((each) => each !== './package.json')) {
    // `require` and `import` must give one module, or `instanceof` would fail between them.
    const entry = `'${name}${path.slice(1)}'`
    run(
      `node -e "const first = require(${entry}); import(${entry}).then((second) => assert.equal(first, second))"`,
    )
  }
  const withoutMsw = run(`node -e "require('hypernav/mock').mockApi({}, {})"`, { expectedStatus: 1 })
  assert.match(withoutMsw, /npm install --save-dev msw/)
}

/** It fails if anything imports a module of Node, as the CommonJS build does. */
async function bundleForBrowsers() {
  const entryPoints = ['hypernav', 'hypernav/links', 'hypernav/validator']
  const options = { bundle: true, format: 'esm', platform: 'browser', outdir: 'unused', write: false }
  await build({ absWorkingDir: folder, entryPoints, ...options })
  await build({ stdin: { contents: "require('hypernav')", resolveDir: folder }, ...options })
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
  cpSync(join(installed, 'demo'), folder, { recursive: true })
  // `run` guards against a hang. Vitest's own 5 seconds are too few for a busy machine.
  run('npx --no -- vitest run --testTimeout=0 --hookTimeout=0')
}

function testUnderJest(url) {
  run(`npm install --ignore-scripts ${JEST}`)
  const cwd = join(folder, 'jest')
  cpSync(join(root, 'test/jest'), cwd, { recursive: true })
  cpSync(join(folder, 'shop.d.ts'), join(cwd, 'shop.d.ts'))
  const write = (file, value) => writeFileSync(join(cwd, file), JSON.stringify(value))
  const jest = (args) => run(`npx --no -- jest ${args} --testTimeout=240000`, { cwd, env: { SHOP_URL: url } })

  write('package.json', { private: true })
  jest('commonjs.spec')
  jest('msw.spec --config msw.config.cjs')
  write('tsconfig.json', { compilerOptions: { strict: true, module: 'commonjs', target: 'es2022' } })
  jest('typescript.spec --preset ts-jest')
  write('babel.config.json', {
    presets: [['@babel/preset-env', { targets: { node: 'current' } }], '@babel/preset-typescript'],
  })
  jest('typescript.spec')
}

try {
  install()
  followManualLinks()
  loadEveryEntry()
  await bundleForBrowsers()
  await withMock((url) => {
    crawl(url)
    navigateWithTypes(url)
  })
  testOnMock()
  await withMock(testUnderJest)
  console.log('The package works.')
} finally {
  rmSync(folder, { recursive: true, force: true })
}
