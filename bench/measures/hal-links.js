import { bodyReader } from '../../dist/links/body-links.js'
import { chooseFormats } from '../../dist/links/formats/choose-formats.js'
import { LinkContext } from '../../dist/links/link-context.js'
import { InstanceLocation } from '../../dist/validator/evaluate/instance-location.js'
import { CATALOGUE_URL, catalogueText, countHrefs } from '../support/catalogue.js'
import { race, repeated } from '../support/race.js'
import { goal, ratios } from '../support/report.js'

const TIMES = 30
const products = JSON.parse(catalogueText(1000)).products.map((product) => ({
  ...product,
  _links: {
    self: { href: `/${product.kind}/${product.id}` },
    author: { href: `/makers/${product.makerId}` },
  },
}))
const text = JSON.stringify({ _embedded: { item: products } })
const page = JSON.parse(text)
const readBody = bodyReader(chooseFormats())

// What resource.links({ deep: true }) does, without the request before it.
const allLinks = () =>
  readBody(new InstanceLocation(page), new LinkContext(CATALOGUE_URL), 'application/hal+json').links()

const times = await race({
  'JSON.parse': repeated(TIMES, () => JSON.parse(text)._embedded.item.length === 1000),
  'read and resolve all': repeated(TIMES, () => countHrefs(allLinks()) === 3000),
})
ratios(times, 'JSON.parse', TIMES)
goal(
  '3,000 HAL links of 1,000 items, against JSON.parse',
  times['read and resolve all'] / times['JSON.parse'],
  {
    atMost: 2,
  },
)
