import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'
import { goal } from '../support/report.js'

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
goal('kB of createClient for browsers, minified and gzipped, without parts loaded on demand', bytes / 1000, {
  atMost: 40,
})
