import { createClient } from 'hypernav'
import { describe, expect, inject, it, onTestFinished } from 'vitest'
import { cli } from '../support/cli.js'
import { crawled, itemsOf, read, walk } from './harness.js'

const { origin, authorization } = inject('wordpress')
const root = `${origin}/wp-json/`
const posts = `${root}wp/v2/posts`

const asAdmin = () => createClient({ baseUrl: root, headers: { authorization } })

describe('WordPress', () => {
  it('is crawled to every URL that its links offer', async () => {
    const offered = await walk(root)
    expect(Object.keys(offered).length).toBeGreaterThan(200)
    expect(await crawled(root)).toEqual(offered)
  })

  it('gives every post, over three pages', async () => {
    const { body: all } = await read(`${posts}?per_page=100`)
    expect(all).toHaveLength(25)
    const items = await itemsOf(createClient().go(posts))
    expect(items.map(({ data }) => data.id)).toEqual(all.map(({ id }) => id))
    expect((await items[0].follow('author').get()).data.slug).toBe('admin')
  })

  it('creates, changes and deletes a post', async () => {
    const created = await asAdmin().go(posts).submit({ title: 'Emma', status: 'publish' })
    const url = `${posts}/${created.data.id}`
    onTestFinished(() => fetch(`${url}?force=true`, { method: 'DELETE', headers: { authorization } }))
    expect((await read(url)).body.title.rendered).toBe('Emma')

    // WordPress reads a merge patch, and answers with the title as { raw, rendered }.
    const changed = await created.patch({ title: 'Persuasion' })
    expect((await read(url)).body.title.rendered).toBe('Persuasion')
    expect(changed.warnings).toEqual([])

    await changed.delete()
    expect((await read(url, { authorization })).body.status).toBe('trash')
  })

  it('is quoted on each field that it refuses', async () => {
    const refused = asAdmin().go(posts).submit({ status: 'lost', author: 'Jane' })
    await expect(refused).rejects.toThrow('status is not one of')
    await expect(refused).rejects.toThrow('author is not of type integer')
  })

  it('is followed by hypernav get', async () => {
    const result = await cli(['get', root, '/routes/~1wp~1v2~1posts', 'self', '/0', 'author', '/slug'])
    expect(result).toEqual({ code: 0, stdout: '"admin"\n', stderr: '' })
  })

  it('has its links listed by hypernav links', async () => {
    const { code, stdout } = await cli(['links', `${posts}/1`])
    expect(code).toBe(0)
    expect(stdout).toMatch(new RegExp(`^author +GET +${root}wp/v2/users/1\\b`, 'm'))
    expect(stdout).toContain(`${root}wp/v2/categories?post=1`)
    expect(stdout).toContain(`${root}wp/v2/tags?post=1`)
  })
})
