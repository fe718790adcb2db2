import { readdirSync, readFileSync } from 'node:fs'
import { createClient } from 'hypernav'
import { Client as Ketting } from 'ketting'
import { expect, it, vi } from 'vitest'
import { dataPath, describeWithData } from '../support/outside-data.js'
import { serve } from '../support/server.js'

const MEDIA_TYPES = {
  hal: 'application/hal+json',
  'hal-forms': 'application/prs.hal-forms+json',
  siren: 'application/vnd.siren+json',
  'collection-json': 'application/vnd.collection+json',
  'json-api': 'application/vnd.api+json',
  hydra: 'application/ld+json',
  stac: 'application/json',
}

const bodiesIn = (folder) =>
  readdirSync(dataPath('formats', folder), { recursive: true })
    .filter((name) => /\.json(ld)?$/.test(name))
    .map((name) => ({ name, body: readFileSync(dataPath('formats', folder, name)) }))

/** The links and actions that ketting finds, as "rel URL", with templates expanded to nothing. */
async function foundByKetting(url) {
  // It throws for some valid bodies, such as one with a null link.
  const state = await new Ketting(url)
    .go()
    .get()
    .catch(() => undefined)
  const links = state?.links.getAll().map(({ rel, href }) => [rel, href.replace(/\{.*\}/, '')]) ?? []
  const actions = state?.actions().map(({ name, uri }) => [name, uri]) ?? []
  // For a form without a target, HAL-FORMS takes the self link, and ketting the document.
  const self = links.find(([rel]) => rel === 'self')?.[1] ?? url
  const forms = actions.map(([name, uri]) => [name, uri === url ? self : uri])
  return [...links, ...forms].map(([rel, href]) => `${rel} ${new URL(href, url)}`)
}

describeWithData('in other projects’ sample bodies', () => {
  it.each(Object.entries(MEDIA_TYPES))(
    'hypernav finds each %s link that ketting does',
    async (folder, type) => {
      vi.spyOn(console, 'warn').mockImplementation(() => undefined)
      let total = 0
      for (const { name, body } of bodiesIn(folder)) {
        const url = (await serve(() => ({ body, headers: { 'content-type': type } }))).url('/api/document')
        const resource = await createClient().go(url).get()
        const ours = resource.links().flatMap((link) => {
          const target = link.href ?? link.toJSON().hrefInputTemplates[0].replace(/\{.*\}/, '')
          // A form for GET has its own values in its query, where ketting keeps them apart.
          return [target, target.replace(/\?.*/, '')].map((href) => `${link.rel} ${new URL(href, url)}`)
        })
        const missed = (await foundByKetting(url)).filter((link) => !ours.includes(link))
        expect({ name, missed, warnings: resource.warnings }).toEqual({ name, missed: [], warnings: [] })
        total += resource.links().length
      }
      expect(total).toBeGreaterThanOrEqual(10)
    },
  )
})
