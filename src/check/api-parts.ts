import { invalidOption } from '../errors.js'
import { fieldNamesOf, fieldOf } from '../files/api-parts.js'
import type { OpenedSchema } from '../files/open-schema.js'
import type { Survey } from '../files/survey.js'
import { toFragment } from '../json/pointer.js'
import { preview } from '../json/preview.js'
import { isContainer, isObject, isString } from '../json/value.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { type Remark, remark } from './finding.js'
import { misspelling } from './keywords.js'

const UNCHECKED = ['callbacks', 'webhooks', 'security schemes'] as const

/** The faults of form in an OpenAPI document around its schemas: misspelt fields, and values of the wrong type. */
export function checkApiParts({ apiParts, schemas }: Survey): Remark[] {
  return [...apiParts].flatMap(([location, part]) => {
    const { value } = location
    if (isString(part) ? !isObject(value) : !isContainer(value)) {
      const expected = isString(part) ? 'an object' : 'an object or a list'
      return [remark('malformed-operation', location, `this must be ${expected}, not ${preview(value, 0)}`)]
    }
    const known = fieldNamesOf(part)
    return location.members.flatMap((child) => {
      if (fieldOf(part, child) === 'schema' && !schemas.has(child) && !apiParts.has(child))
        return [remark('invalid-schema', child, `a schema must be an object, not ${preview(child.value, 0)}`)]
      return known.includes(child.key) || child.key.startsWith('x-') ? [] : misspelling(child, known)
    })
  })
}

/** Names the features of the document that were passed over, if it has any. */
export function notesOn({ apiParts }: Survey): string[] {
  const isUsed = ({ value }: SchemaLocation): boolean => isContainer(value) && Object.keys(value).length > 0
  const fields = new Set(
    [...apiParts].flatMap(([{ members }, part]) => members.filter(isUsed).map((each) => fieldOf(part, each))),
  )
  const present = UNCHECKED.filter((feature) => fields.has(feature))
  return present.length === 0 ? [] : [`${new Intl.ListFormat('en-GB').format(present)} are not checked`]
}

/** Read as a schema, a whole API or one of its operations would call any data valid. */
export function refuseUnlessSchema({ location, survey, nameOf }: OpenedSchema): void {
  if (!survey.apiParts.has(location)) return
  const file = nameOf(location.document.uri)
  const own = [...survey.schemas].filter(({ document }) => document === location.document)
  const inside = own.filter((schema) => schema.isWithin(location))
  const [example] = (inside.length > 0 ? inside : own).sort((left, right) => left.depth - right.depth)
  const isWhole = location.parent === undefined
  throw invalidOption(
    `Data cannot be validated against ${isWhole ? file : `${file}#${location.pointer}`}: it is ${isWhole ? '' : 'a part of '}an OpenAPI document, and not a schema`,
    `Name one of its schemas, as in "${file}#${toFragment(example?.pointer ?? '/components/schemas/Pet')}".`,
  )
}
