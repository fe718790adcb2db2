import { join } from 'node:path'
import { build } from 'esbuild'
import { expect, it, onTestFinished } from 'vitest'
import { startBookshop } from '../../demo/bookshop/server.js'
import { chromiumPath, openPage } from '../support/browser.js'
import { folderWith } from '../support/cli.js'
import { serve } from '../support/server.js'
import { markerOf, readPage, root } from './manual.js'
import { quotedMessages } from './quoted-messages.js'

const { blocks } = readPage('docs/guides/browser-app.md')
const fileNamed = (name) => blocks.find((block) => markerOf(block, 'file') === name).code

/** Does for the source what the `browser` field of package.json does for the built files. */
const browserPlatform = {
  name: 'browser-platform',
  setup: ({ onResolve }) =>
    onResolve({ filter: /\/node-platform\.js$/ }, () => ({
      path: join(root, 'src/http/transport/browser-platform.ts'),
    })),
}

/** Serves the guide's page on an origin of its own, with esbuild in the place of Vite, and gives its URL. */
async function serveApp(apiUrl) {
  const folder = folderWith({
    'book-line.ts': fileNamed('book-line.ts').replace('https://shop.example', apiUrl),
  })
  const { outputFiles } = await build({
    entryPoints: [join(folder, 'book-line.ts')],
    alias: { hypernav: join(root, 'src/index.ts') },
    plugins: [browserPlatform],
    bundle: true,
    format: 'esm',
    write: false,
  })
  const site = await serve({
    '/': { headers: { 'content-type': 'text/html' }, body: fileNamed('index.html') },
    '/book-line.ts': { headers: { 'content-type': 'text/javascript' }, body: outputFiles[0].text },
  })
  return site.url('/')
}

it.skipIf(!chromiumPath)('shows the book in Chromium', async () => {
  const shop = await startBookshop()
  onTestFinished(shop.close)
  const page = await openPage()

  await page.goto(await serveApp(shop.url))
  await page.evaluate("import('/book-line.ts').then(({ bookLine }) => bookLine(7))")

  expect(await page.textContent('body:not(:empty)')).toBe('The War of the Worlds, by H. G. Wells')
})

it.skipIf(!chromiumPath)('fails without CORS as the troubleshooting page says', async () => {
  const closedToPages = await serve(() => ({ json: {} }))
  const page = await openPage()
  const failure = page.waitForEvent('pageerror')

  await page.goto(await serveApp(closedToPages.url('/')))

  expect((await failure).message).toMatch(quotedMessages.find(({ source }) => source.includes('CORS')))
})
