import { deepFreeze, member } from '../../json/value.js'
import { DRAFT_2020_12 } from './draft-2020-12.js'
import { EARLY_DRAFTS } from './early-drafts.js'
import { INTERAGENT } from './interagent.js'
import { JSON_REF } from './json-ref.js'
import { LINK_DESCRIPTIONS } from './link-descriptions.js'
import { PUBLISHED } from './published.generated.js'

const BY_PATH = { ...PUBLISHED, ...EARLY_DRAFTS, ...LINK_DESCRIPTIONS, ...DRAFT_2020_12, ...JSON_REF }

/** The documents by host, then by path. Frozen, since every registry is handed the same ones. */
const SITES = deepFreeze({
  'json-schema.org': {
    ...BY_PATH,
    schema: BY_PATH['draft-04/schema'],
    'hyper-schema': BY_PATH['draft-04/hyper-schema'],
    links: BY_PATH['draft-04/links'],
  },
  'interagent.github.io': { 'interagent-hyper-schema': INTERAGENT },
})

/**
 * The schema that is known offline for `uri` (http or https, without a fragment), else undefined.
 * Its own id is the canonical URI, which may differ from `uri`.
 */
export function builtInSchema(uri: string): unknown {
  const [, host = '', path = ''] = /^https?:\/\/([^/]+)\/(.+)$/.exec(uri) ?? []
  return member(member(SITES, host), path)
}
