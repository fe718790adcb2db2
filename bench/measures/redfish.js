import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { crawl } from '../../dist/crawl/index.js'
import { schemaFolders } from '../../dist/files/index.js'
import { createClient } from '../../dist/index.js'
import { dataPath } from '../support/data.js'
import { goal } from '../support/report.js'
import { startServer } from '../support/start-server.js'

const PREFIX = 'http://redfish.dmtf.org/schemas/v1/'
const { origin, stop } = await startServer('redfish-server.js', [dataPath('redfish/mockup.json'), PREFIX])
const folder = mkdtempSync(join(tmpdir(), 'redfish-'))
execFileSync('tar', ['-xzf', dataPath('redfish/schemas.tar.gz'), '-C', folder])

const fromFolder = schemaFolders({ [PREFIX]: folder })
const loaded = []
const client = createClient({
  load: (uri) => loaded.push(uri) && fromFolder(uri),
  allow: (url) => String(url).startsWith(`${origin}/`),
})
const verdicts = { valid: 0, invalid: 0 }
for await (const { verdict } of crawl(client, `${origin}/redfish/v1/`))
  verdicts[verdict] = (verdicts[verdict] ?? 0) + 1
stop()
rmSync(folder, { recursive: true })

console.log(`       ${JSON.stringify(verdicts)}, with ${loaded.length} schema documents`)
goal('resources of the Redfish mockup that are validated', verdicts.valid + verdicts.invalid, {
  atLeast: 256,
})
goal('schema documents loaded twice', loaded.length - new Set(loaded).size, { atMost: 0 })
goal('peak resident MB', process.resourceUsage().maxRSS / 1000, { atMost: 400 })
