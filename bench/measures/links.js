import { collectLinks } from '../../dist/links/collect-links.js'
import { resolveLinks } from '../../dist/links/index.js'
import { LinkContext } from '../../dist/links/link-context.js'
import { InstanceLocation } from '../../dist/validator/evaluate/instance-location.js'
import { SchemaRegistry } from '../../dist/validator/index.js'
import { CATALOGUE_URL, catalogueSchema, catalogueText, countHrefs } from '../support/catalogue.js'
import { race, repeated } from '../support/race.js'
import { goal, ratios } from '../support/report.js'

const TIMES = 30
const text = catalogueText(1000)
const page = JSON.parse(text)
const schema = await new SchemaRegistry().compile(catalogueSchema())

// What resource.link('next') does, without the request before it.
const nextLink = () =>
  collectLinks(schema.node, new InstanceLocation(page), new LinkContext(CATALOGUE_URL), {
    rels: ['next'],
    atStart: true,
    valid: true,
  })[0]

const times = await race({
  'JSON.parse': repeated(TIMES, () => JSON.parse(text).products.length === 1000),
  'validate, expand all': repeated(
    TIMES,
    () => schema.validate(page).valid && countHrefs(resolveLinks(schema, page, CATALOGUE_URL)) === 3001,
  ),
  'validate, take next': repeated(
    TIMES,
    () => schema.validate(page).valid && nextLink().href === `${CATALOGUE_URL}?page=2`,
  ),
})
ratios(times, 'JSON.parse', TIMES)
goal(
  'validate 1,000 items and expand their 3,000 links, against JSON.parse',
  times['validate, expand all'] / times['JSON.parse'],
  { atMost: 4 },
)
goal(
  "validate them and take only the root's next, against JSON.parse",
  times['validate, take next'] / times['JSON.parse'],
  { atMost: 1 },
)
