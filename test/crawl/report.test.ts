import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { chromiumPath, openPage } from '../support/browser.js'
import { cli, folderWith } from '../support/cli.js'
import { serve } from '../support/server.js'
import { openBookshop } from './harness.js'

async function reportOf(url, files) {
  const cwd = folderWith(files)
  await cli(['crawl', url, '-o', 'lines', '--resume', '--report', 'report.html'], { cwd })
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
    expect(page.match(/<g class="box/g)).toHaveLength(24)
    expect(page.match(/<b class="count">[^<]*/g)).toEqual(['<b class="count">1,500 resources'])
    expect(page).toContain('and 1,495 more')
    expect(page.length).toBeLessThan(60_000)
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
        'AuthorList',
        'Book',
        'BookList',
        'Review',
        'ReviewList',
        'Shop',
      ])
      expect(await texts('.box.invalid text')).toEqual(['Book', '12 resources', '1 invalid'])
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
