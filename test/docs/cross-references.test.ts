import { existsSync } from 'node:fs'
import { join, posix } from 'node:path'
import { describe, expect, it } from 'vitest'
import { pages, parsePage, readPage, root } from './manual.js'

/** The anchors that GitHub gives to the headings of a page. */
const anchorsOf = ({ prose }) =>
  [...prose.matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  )

function linksOf({ path, prose }) {
  return [...prose.replace(/`[^`\n]*`/g, '').matchAll(/\]\((?![a-z]+:)([^)#]*)(?:#([^)]*))?\)/g)].map(
    ([, file, anchor]) => ({ target: file ? posix.join(posix.dirname(path), file) : path, anchor }),
  )
}

function resolves({ target, anchor }) {
  return (
    existsSync(join(root, target)) && (anchor === undefined || anchorsOf(readPage(target)).includes(anchor))
  )
}

const brokenLinks = (page) => linksOf(page).filter((link) => !resolves(link))

describe('the manual', () => {
  it.each([...pages, readPage('CHANGELOG.md')])('has no broken link in $path', (page) => {
    expect(brokenLinks(page)).toEqual([])
  })

  it('has every page in the README', () => {
    const [readme] = pages
    const docs = pages.filter(({ path }) => path.startsWith('docs/'))
    const listed = linksOf(readme).map(({ target }) => target)
    expect(docs.map(({ path }) => path).filter((path) => !listed.includes(path))).toEqual([])
  })
})

describe('this check', () => {
  it('finds a missing file and a missing anchor', () => {
    const page = parsePage(
      'docs/a.md',
      '[`a`](nowhere.md), [b](troubleshooting.md#nowhere), [c](troubleshooting.md#issues)',
    )
    expect(brokenLinks(page)).toEqual([
      { target: 'docs/nowhere.md' },
      { target: 'docs/troubleshooting.md', anchor: 'nowhere' },
    ])
  })
})
