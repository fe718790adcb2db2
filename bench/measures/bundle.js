import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'
import { figure, goal } from '../support/report.js'

const { metafile, outputFiles } = await build({
  stdin: {
    contents: "export { createClient } from './dist/index.js'",
    resolveDir: fileURLToPath(new URL('../..', import.meta.url)),
  },
  bundle: true,
  splitting: true,
  minify: true,
  format: 'esm',
  platform: 'browser',
  outdir: 'unused',
  write: false,
  metafile: true,
})

const loadedAtOnce = new Set(['unused/stdin.js'])
for (const name of loadedAtOnce) {
  for (const { path, kind } of metafile.outputs[name].imports)
    if (kind === 'import-statement') loadedAtOnce.add(path)
}
const files = outputFiles.filter(({ path }) => [...loadedAtOnce].some((name) => path.endsWith(name)))
const bytes = gzipSync(Buffer.concat(files.map(({ contents }) => contents)), { level: 9 }).length
const minified = new Map()
for (const [input, { bytesInOutput }] of [...loadedAtOnce].flatMap((name) =>
  Object.entries(metafile.outputs[name].inputs),
)) {
  const part = /(?:dist|node_modules)\/([\w-]+)\//.exec(input)?.[1] ?? 'the rest'
  minified.set(part, (minified.get(part) ?? 0) + bytesInOutput)
}
console.log(
  `       kB minified: ${[...minified].map(([part, size]) => `${part} ${figure(size / 1000)}`).join(', ')}`,
)
goal('kB of createClient for browsers, minified and gzipped, without parts loaded on demand', bytes / 1000, {
  atMost: 55,
})
