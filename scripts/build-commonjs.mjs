// Jest's own `require` cannot load ES modules, so it gets a CommonJS copy of dist. Node and bundlers never
// do: `module-sync` and `module` in package.json lead their `require` to the ES modules, so a program has
// one of each class.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { build } from 'esbuild'

const FOLDER = './dist/commonjs'
const BUNDLE = 'bundle.cjs'

/** The dependencies that have no CommonJS form of their own. */
const BUNDLED = ['json-schema-faker', 'typebox']

const fromFolder = (path) => JSON.stringify(posix.relative(FOLDER, path))

function licenceOf(root, name) {
  const folder = join(root, 'node_modules', name)
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each))
  if (file === undefined) throw new Error(`${name} has no licence file, so it cannot be bundled.`)
  return `/*! This file includes ${name}:\n\n${readFileSync(join(folder, file), 'utf8').trim()}\n*/`
}

/** Writes one bundle, so that the entry points share their classes, and for each a file that opens it. */
export async function buildCommonJs(root, { exports, dependencies, peerDependencies }) {
  const entries = Object.values(exports).filter((entry) => entry.require !== undefined)
  const write = (path, text) => writeFileSync(join(root, path), `${text}\n`)
  mkdirSync(join(root, FOLDER))

  const loaders = entries.map((entry) => {
    const key = JSON.stringify(posix.basename(entry.require.default, '.cjs'))
    write(entry.require.default, `module.exports = require('./${BUNDLE}')[${key}]()`)
    write(
      entry.require.types,
      `// @ts-ignore: these are only types, which CommonJS can share with an ES module.\nexport * from ${fromFolder(entry.default)}`,
    )
    return `exports[${key}] = () => require(${fromFolder(entry.default)})`
  })

  const { metafile } = await build({
    absWorkingDir: root,
    stdin: { contents: loaders.join('\n'), resolveDir: join(root, FOLDER) },
    outfile: join(FOLDER, BUNDLE),
    bundle: true,
    format: 'cjs',
    platform: 'node',
    external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !BUNDLED.includes(name)),
    // Jest refuses `import()` too.
    supported: { 'dynamic-import': false },
    minify: true,
    // For stack traces.
    keepNames: true,
    lineLimit: 200,
    banner: { js: BUNDLED.map((name) => licenceOf(root, name)).join('\n') },
    logOverride: { 'empty-import-meta': 'error' },
    metafile: true,
  })

  const unlicensed = Object.keys(metafile.inputs)
    .map((path) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1])
    .find((name) => name !== undefined && !BUNDLED.includes(name))
  if (unlicensed) throw new Error(`${unlicensed} was bundled without its licence. Add it to BUNDLED.`)
}
