import { spawnSync } from 'node:child_process'
import { chmodSync, readFileSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { buildCommonJs } from './build-commonjs.mjs'

const root = fileURLToPath(new URL('..', import.meta.url))
const readManifest = (path) => JSON.parse(readFileSync(path, 'utf8'))

// tsc leaves the output of deleted sources behind, and it would be published.
rmSync(join(root, 'dist'), { recursive: true, force: true })

// Run through node, not a shell, so that this works on Windows and outside `npm run`.
const typescript = createRequire(import.meta.url).resolve('typescript/package.json')
const tsc = join(dirname(typescript), readManifest(typescript).bin.tsc)
const { status, error } = spawnSync(process.execPath, [tsc], { cwd: root, stdio: 'inherit' })
if (error) throw error
if (status !== 0) process.exit(status ?? 1)

const manifest = readManifest(join(root, 'package.json'))
for (const path of Object.values(manifest.bin)) chmodSync(join(root, path), 0o755)
await buildCommonJs(root, manifest)
