import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { chromiumPath, openPage } from '../support/browser.js'
import { cli, folderWith } from '../support/cli.js'
import { serve } from '../support/server.js'
import { linking } from './harness.js'

async function junitOf(url, flags = [], cwd = folderWith()) {
  const { code, stderr } = await cli(['crawl', url, '--junit', 'result.xml', ...flags], { cwd })
  return { code, stderr, xml: readFileSync(join(cwd, 'result.xml'), 'utf8') }
}

const outcomesIn = (xml) =>
  Object.fromEntries(
    [...xml.matchAll(/<testcase [^>]* name="([^"]*)"><(failure|skipped)?/g)].map(
      ([, name, outcome = 'passed']) => [name, outcome],
    ),
  )

const answering = (schema) => ({
  get: { responses: { 200: { description: '', content: schema && { 'application/json': { schema } } } } },
})

function folderWithApi(server, paths) {
  const info = { title: '', version: '1' }
  return folderWith({ 'api.json': { openapi: '3.1.0', info, servers: [{ url: server.url() }], paths } })
}

describe('--junit', () => {
  it('has a case for each operation and failed gate, and passes only what was checked', async () => {
    const server = await serve({
      '/': linking('/wrong', '/gone', '/plain'),
      '/wrong': { json: [] },
      '/gone': { status: 404 },
      '/plain': { json: {} },
    })
    const object = answering({ type: 'object' })
    const paths = {
      '/': object,
      '/wrong': object,
      '/gone': object,
      '/plain': answering(),
      '/far/{key}': object,
    }
    const flags = ['--api', 'api.json', '--min-coverage', '100']
    const { code, xml } = await junitOf(server.url(), flags, folderWithApi(server, paths))
    expect(code).toBe(1)
    expect(outcomesIn(xml)).toEqual({
      'The crawl runs to its end': 'passed',
      'The coverage of 60% is below the 100% that is required.': 'failure',
      'GET /': 'passed',
      'GET /wrong': 'failure',
      'GET /gone': 'failure',
      'GET /plain': 'skipped',
      'GET /far/{key}': 'skipped',
    })
    expect(xml).toContain('tests="7" failures="3" errors="0" skipped="2"')
    expect(xml).toContain('needs {key}')
  })

  it('fails a crawl that stopped early, and gives five faults of a case', async () => {
    const server = await serve({ '/': linking(...Array.from({ length: 20 }, (_, id) => `/gone/${id}`)) })
    const { xml } = await junitOf(server.url(), ['--max-resources', '10'])
    expect(outcomesIn(xml)).toEqual({
      'The crawl runs to its end': 'failure',
      '/': 'skipped',
      '/gone/{id}': 'failure',
    })
    expect(xml.match(/is broken/g)).toHaveLength(5)
    expect(xml).toContain('and 4 more')
  })

  it('replaces its own file on --resume, and another only with --overwrite', async () => {
    const url = (await serve({ '/': linking() })).url()
    const cwd = folderWith({ 'result.xml': 'mine' })
    const resume = ['-o', 'lines', '--resume']
    for (const flags of [['--report', 'page'], resume, ['--report', 'result.xml', '--overwrite']])
      expect(await junitOf(url, flags, cwd)).toMatchObject({ code: 2, xml: 'mine' })
    expect(readdirSync(cwd)).toEqual(['result.xml'])
    const { xml } = await junitOf(url, ['-o', 'lines', '--overwrite'], cwd)
    expect(await junitOf(url, resume, cwd)).toMatchObject({ code: 0, xml })
  })

  it.skipIf(chromiumPath === undefined)('is well-formed whatever the server sent', async () => {
    const text = '"]]></failure><&\u0000\u001b\uffff\ud800'
    const server = await serve({ '/': { json: { [text]: 1 } } })
    const cwd = folderWith({ 'schema.json': { title: text, additionalProperties: { type: 'string' } } })
    const { xml } = await junitOf(server.url(), ['--schema', 'schema.json'], cwd)
    const page = await openPage()
    const elements = await page.evaluate(
      (source) =>
        [...new DOMParser().parseFromString(source, 'text/xml').querySelectorAll('*')].map(
          (each) => each.tagName,
        ),
      xml,
    )
    expect(elements).toEqual(['testsuites', 'testsuite', 'testcase', 'testcase', 'failure'])
  })
})
