import { distance } from 'fastest-levenshtein'
import { preview } from '../json/preview.js'
import { isArray, isObject, isString } from '../json/value.js'
import { LINK_DIALECTS } from '../links/link-dialects.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { type Remark, remark, tolerated } from './finding.js'

/** Those of IANA's registry that APIs use, and those that the drafts define. */
const REGISTERED =
  `about alternate appendix archives author bookmark canonical chapter collection contents copyright
  create create-form current definedby deprecation describedby describes duplicate edit edit-form edit-media enclosure
  external first full glossary help hosts hub icon index instances item last latest-version license manifest memento
  monitor next next-archive original payment predecessor-version prev prev-archive preview previous privacy-policy
  profile publication related replies root search section self service service-desc service-doc service-meta start
  status stylesheet subsection successor-version sunset tag terms-of-service type up version-history via
  working-copy`.split(/\s+/)

/** Words that APIs mean as they are written, although they are one letter from a registered rel. */
const MEANT = new Set(
  `exit fill held host lash licence list nest past post posts pull relate review room sell shelf star state stats
  test text time`.split(/\s+/),
)

/** A link description without a rel, or with one that looks like a slip. */
export function checkRel(link: SchemaLocation): Remark[] {
  const { value } = link
  if (!isObject(value)) return []
  if (value.rel !== undefined) {
    return (isArray(value.rel) ? link.child('rel').members : [link.child('rel')]).flatMap(checkSpelling)
  }
  const alias = LINK_DIALECTS[link.dialect.name].names.rel.find((name) => value[name] !== undefined)
  if (alias !== undefined) return [tolerated('rel-name', link.child(alias), `"${alias}" is read as "rel"`)]
  const consequence = value.title === undefined ? 'and no title to be found by' : 'so only its title finds it'
  return [tolerated('missing-rel', link, `the link has no "rel", ${consequence}`)]
}

function checkSpelling(location: SchemaLocation): Remark[] {
  const rel = isString(location.value) ? location.value.toLowerCase() : ''
  if (REGISTERED.includes(rel) || MEANT.has(rel)) return []
  const meant = REGISTERED.find((name) => isSlip(rel, name))
  const message = `${preview(location.value)} is not a registered rel; did you mean "${meant}"?`
  return meant === undefined ? [] : [remark('misspelt-rel', location, message)]
}

/** One letter is added, dropped, changed or swapped with the next. A plural or a past tense is no slip. */
function isSlip(rel: string, name: string): boolean {
  if (name.length < 4 || [`${name}s`, `${name}d`].includes(rel) || name === `${rel}s`) return false
  const isSwap = (index: number): boolean =>
    `${name.slice(0, index)}${name[index + 1]}${name[index]}${name.slice(index + 2)}` === rel
  return distance(rel, name) === 1 || [...name].some((_, index) => isSwap(index))
}
