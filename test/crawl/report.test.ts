import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { chromiumPath, openPage } from '../support/browser.js'
import { cli, folderWith } from '../support/cli.js'
import { serve } from '../support/server.js'
import { linking, openBookshop } from './harness.js'

async function reportOf(url, files, ...flags) {
  const cwd = folderWith(files)
  await cli(['crawl', url, '-o', 'lines', '--resume', '--report', 'report.html', ...flags], { cwd })
  return readFileSync(join(cwd, 'report.html'), 'utf8')
}

/** The report of a finished crawl whose start links to a resource for each of these parts of a line. */
async function reportOfLines(parts, rel = 'item') {
  const start = (await serve({})).url()
  const line = (url, more) => ({
    version: 1,
    url,
    status: 200,
    depth: 1,
    via: { url: start, rel },
    verdict: 'valid',
    errors: [],
    links: [],
    ...more,
  })
  const lines = parts.map((part, index) => line(`${start}${index}`, part))
  const root = line(start, {
    depth: 0,
    via: null,
    kind: 'Root',
    links: lines.map(({ url }) => ({ rel, href: url })),
  })
  return reportOf(start, { lines: [root, ...lines].map((each) => `${JSON.stringify(each)}\n`).join('') })
}

/** The texts in each box of the tree. */
const boxesIn = (page) =>
  [...page.replaceAll('<wbr>', '').matchAll(/<div class="node (\w+)".*?<\/div>/gs)].map(([box, verdict]) => [
    verdict,
    ...[...box.matchAll(/class="(?:name|count)">([^<]*)/g)].map(([, text]) => text),
  ])

const violation = (instanceLocation, message) => ({
  code: 'invalid-response',
  keyword: 'type',
  schemaLocation: '#/type',
  instanceLocation,
  message,
})

describe('the report', () => {
  it('stays small however many resources, kinds and faults there are', async () => {
    const part = (_, index) =>
      index % 2 === 0
        ? { kind: `Kind ${index % 200}` }
        : {
            kind: 'List',
            verdict: 'invalid',
            errors: [0, 1].map((item) => violation(`/${index + item}/id`, `is ${index}`)),
          }
    const page = await reportOfLines(Array.from({ length: 3000 }, part))
    expect(page.match(/class="node/g)).toHaveLength(102)
    expect(page).not.toContain('Other kinds')
    expect(page.match(/<b class="count">[^<]*/g)).toEqual(['<b class="count">1,500 resources'])
    expect(page).toContain('and 1,495 more')
    expect(page.length).toBeLessThan(60_000)
  })

  it('draws at most 300 boxes, keeps those with faults, and says what is left out', async () => {
    const parts = Array.from({ length: 1200 }, (_, index) => ({ kind: `Kind ${index}` }))
    parts[900] = { kind: 'Late', verdict: 'invalid', errors: [violation('/id', 'is wrong')] }
    const page = await reportOfLines(parts)
    expect(boxesIn(page)).toHaveLength(300)
    expect(boxesIn(page)).toContainEqual(['invalid', 'Late', '1 resource'])
    expect(page).toContain('no room for the kinds of 901 more resources')
    expect(page.length).toBeLessThan(100_000)
  })

  it('makes one box of a list and its elements, whose ids have no digits, and does not call them valid', async () => {
    const server = await serve({
      '/': { json: {}, headers: { link: '</users>; rel="users", </about>; rel="about"' } },
      '/about': linking(),
      '/users': linking('/users/ann', '/users/bo', '/users/cy'),
      ...Object.fromEntries(['ann', 'bo', 'cy'].map((name) => [`/users/${name}`, linking()])),
    })
    expect(boxesIn(await reportOf(server.url()))).toEqual([
      ['unchecked', '/', '1 resource'],
      ['unchecked', '/about', '1 resource'],
      ['unchecked', '/users/{id}', '3 resources, 1 list'],
    ])
  })

  it('tells of an early stop and a failed gate, then the faults, the missed operations and the map', async () => {
    const server = await serve({ '/': linking('/gone', '/later'), '/gone': { status: 404 } })
    const get = { get: { responses: { 200: { description: '' } } } }
    const api = {
      openapi: '3.1.0',
      info: { title: '', version: '1' },
      servers: [{ url: server.url() }],
      paths: { '/': get, '/gone': get, '/later': get },
    }
    const flags = '--api api.json --min-coverage 90 --max-resources 2 --concurrency 1'.split(' ')
    expect(await reportOf(server.url(), { 'api.json': api }, ...flags)).toMatch(
      /stopped before its end.*below the 90%.*<h2>Broken links.*Reached 1 of 3 .*\/gone<\/code><td>[^<]*404.*\/later<\/code><td>[^<]*stopped.*<h2>Map/s,
    )
  })

  it.each([
    [true, 0],
    [false, 1],
  ])('with isTTY %s, is accompanied by %i lines', async (isTTY, count) => {
    const server = await serve({ '/': linking() })
    const { stdout } = await cli(['crawl', server.url(), '--report', 'page'], { cwd: folderWith(), isTTY })
    expect(stdout.split('\n')).toHaveLength(count + 1)
  })

  it.skipIf(chromiumPath === undefined)('clips nothing of a hundred kinds, wide or at 390 px', async () => {
    const start = (await serve({})).url()
    const lines = Array.from({ length: 100 }, (_, index) => ({
      version: 1,
      url: `${start}${index || ''}`,
      status: 200,
      depth: index,
      via:
        index === 0
          ? null
          : { url: `${start}${(index < 20 ? index - 1 : index % 7) || ''}`, rel: 'r'.repeat(60) },
      verdict: index % 10 === 0 ? 'invalid' : 'valid',
      errors: index % 10 === 0 ? [violation('/a'.repeat(90), 'is wrong')] : [],
      kind: `${'W'.repeat(50)}${index}`,
      links: [],
    }))
    const page = await openPage()
    await page.setContent(
      await reportOf(start, { lines: lines.map((each) => `${JSON.stringify(each)}\n`).join('') }),
    )
    for (const width of [390, 800, 1100, 1400]) {
      await page.setViewportSize({ width, height: 800 })
      expect(await page.locator('.node:visible').count()).toBe(100)
      const overflowing = await page.$$eval('html, .card, .node', (all) =>
        all.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.className),
      )
      expect(overflowing, `at ${width} px`).toEqual([])
    }
  })

  it.skipIf(chromiumPath === undefined)(
    'draws the bookshop in Chromium, and shows the text of a server as text',
    async () => {
      const page = await openPage()
      const requests = []
      page.on('request', (request) => requests.push(request.url()))
      await page.setContent(await reportOf((await openBookshop()).url))
      const texts = (selector) => page.locator(selector).allTextContents()
      expect((await texts('.box .name')).sort()).toEqual([
        '404 Not Found',
        'Author',
        'Book',
        'Review',
        'Shop',
      ])
      expect(await texts('.box.invalid text')).toEqual([
        'Book',
        '12 resources, 4 lists',
        '1 invalid',
        '↻ next, prev',
      ])
      expect(await texts('.label .broken')).toEqual(['full: 1 linkfull →'])
      expect(await texts('summary .bad')).toEqual(['404 Not Found', 'Book /price breaks "type"'])
      const margins = await page.$$eval('.box text', (all) =>
        all.map((text) => text.parentNode.querySelector('rect').getBBox().width - text.getBBox().width),
      )
      expect(Math.min(...margins)).toBeGreaterThan(0)

      const text = `"'></title></svg><img src=x><script>document.title='ran'</script>`
      await page.setContent(
        await reportOfLines([{ kind: text, verdict: 'invalid', errors: [violation(text, text)] }], text),
      )
      expect(await page.locator('img, script').count()).toBe(0)
      expect(await texts('.examples td:last-child')).toEqual([`${text} ${text}`])
      expect(requests).toEqual([])
    },
  )
})
