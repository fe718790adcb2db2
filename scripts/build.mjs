import { spawnSync } from 'node:child_process'
import { chmodSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { buildCommonJs } from './build-commonjs.mjs'
import { tsc } from './generating.mjs'

const root = fileURLToPath(new URL('..', import.meta.url))

// tsc leaves the output of deleted sources behind, and it would be published.
rmSync(join(root, 'dist'), { recursive: true, force: true })

const { status, error } = spawnSync(process.execPath, [tsc], { cwd: root, stdio: 'inherit' })
if (error) throw error
if (status !== 0) process.exit(status ?? 1)

const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
for (const path of Object.values(manifest.bin)) chmodSync(join(root, path), 0o755)
await buildCommonJs(root, manifest)
