import { basename, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import { expect, it, onTestFinished } from 'vitest'
import { startBookshop } from '../../demo/bookshop/server.js'
import manifest from '../../package.json' with { type: 'json' }
import { chromiumPath, openPage } from '../support/browser.js'
import { serve } from '../support/server.js'

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url))

const sourceOf = (built) => path(`../../${built.replace('./dist/', 'src/')}`)
const replacements = new Map(Object.entries(manifest.browser).map((files) => files.map(sourceOf)))

/** Does for the source what the `browser` field of package.json does for the built files. */
const browserField = {
  name: 'browser-field',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\./ }, ({ resolveDir, path: specifier }) => {
      const replacement = replacements.get(join(resolveDir, specifier))
      return replacement && { path: replacement.replace(/\.js$/, '.ts') }
    }),
}

/** Fails if anything imports a Node module, since the platform is the browser. */
const bundle = () =>
  build({
    entryPoints: [path('page-script.ts')],
    alias: {
      hypernav: path('../../src/index.ts'),
      'hypernav/links': path('../../src/links/index.ts'),
      'hypernav/validator': path('../../src/validator/index.ts'),
    },
    plugins: [browserField],
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'browser',
    outdir: 'unused',
    write: false,
    metafile: true,
  })

/** Serves the page and its scripts, and passes all else on to the bookshop, so that they share an origin. */
async function servePage(files, elsewhere) {
  const shop = await startBookshop()
  onTestFinished(shop.close)
  return serve(async ({ method, path, headers, bytes }) => {
    const script = files.find((file) => `/${basename(file.path)}` === path)
    if (script) return { headers: { 'content-type': 'text/javascript' }, body: script.text }
    if (path === '/elsewhere') return { status: 302, headers: { location: elsewhere } }
    if (path === '/page') {
      const policy = { 'content-type': 'text/html', 'content-security-policy': "script-src 'self'" }
      return { headers: policy, body: '<script type="module" src="/page-script.js"></script>' }
    }
    const { 'content-length': _setByFetch, ...passedOn } = headers
    const answer = await fetch(shop.url + path, {
      method,
      headers: passedOn,
      body: bytes.length > 0 ? bytes : undefined,
    })
    return { status: answer.status, headers: Object.fromEntries(answer.headers), body: await answer.text() }
  })
}

it('bundles for browsers without a Node module', async () => {
  const { metafile } = await bundle()
  expect(Object.keys(metafile.inputs).filter((input) => /undici|node-platform|^node:/.test(input))).toEqual(
    [],
  )
})

it.skipIf(!chromiumPath)("navigates the bookshop in Chromium under script-src 'self'", async () => {
  const openToAll = { 'access-control-allow-origin': '*', 'access-control-allow-headers': '*' }
  const stranger = await serve(() => ({ json: {}, headers: openToAll }))
  const site = await servePage((await bundle()).outputFiles, stranger.url())
  const page = await openPage()

  await page.goto(site.url('/page'))

  expect(await page.evaluate('globalThis.outcome')).toEqual({
    evalRefused: true,
    author: 'Jane Austen',
    cached: true,
    books: 12,
    cycle: true,
    invalid: 'ValidationError',
    price: 3,
    verdicts: [true, false, false],
    href: 'https://shop.example/aa',
    // The browser refuses the redirect, and does not say that this is why it failed.
    redirect: 'NetworkError',
  })
  expect(site.requests.find(({ path }) => path === '/books/1').headers['x-api-key']).toBe('secret')
  expect(stranger.requests).toEqual([])
})

it.skipIf(!chromiumPath)(
  'reads and writes the bookshop from another origin, and names CORS where that is blocked',
  async () => {
    const shop = await startBookshop()
    onTestFinished(shop.close)
    const closed = await serve(() => ({ json: {} }))
    const headers = { 'access-control-allow-origin': '*', link: '</schema>; rel="describedby"' }
    const unexposed = await serve(() => ({ json: {}, headers }))
    const site = await servePage((await bundle()).outputFiles, closed.url())
    const page = await openPage()
    await page.goto(site.url('/page'))

    const outcome = await page.evaluate(
      async ([baseUrl, closedUrl, unexposedUrl]) => {
        const client = globalThis.createClient({ baseUrl, retry: false })
        const book = await client.go('/').follow('book', { id: 1 }).get()
        const { data } = await book.patch({ price: 4 })
        return [
          data.price,
          await client
            .go(closedUrl)
            .get()
            .catch(({ message }) => message),
          await client
            .go(unexposedUrl)
            .follow('next')
            .get()
            .catch(({ message }) => message),
        ]
      },
      [shop.url, closed.url(), unexposed.url()],
    )

    expect(outcome).toEqual([
      4,
      expect.stringContaining(`may not allow ${site.origin} by CORS`),
      expect.stringContaining('Access-Control-Expose-Headers'),
    ])
  },
)
