import { isJsonMediaType, parseMediaType } from '../http/media-type.js'
import { asArray, isString, member } from '../json/value.js'
import type { MediaContent } from '../links/answers.js'
import type { Contract } from '../links/link-description.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { type DeclaredParameter, objectOf } from './parameters.js'
import type { OpenApiReader } from './reader.js'

const FORM = 'application/x-www-form-urlencoded'
const MULTIPART = 'multipart/form-data'

/** The bodies that an operation takes. */
export async function readRequestBody(
  reader: OpenApiReader,
  operation: SchemaLocation,
  parameters: readonly DeclaredParameter[],
): Promise<Pick<Contract, 'bodies' | 'needsBody'>> {
  if (!reader.isSwagger) {
    const body = await reader.object(operation.child('requestBody'))
    return {
      bodies: body ? await contentsIn(reader, body) : [],
      needsBody: member(body?.value, 'required') === true,
    }
  }
  const consumed = listedTypes(reader, operation, 'consumes')
  const body = parameters.find(({ place }) => place === 'body')
  if (body !== undefined)
    return { bodies: contentsOfTypes(consumed, reader.schema(body.schema)), needsBody: body.isRequired }
  const fields = parameters.filter(({ place }) => place === 'formData')
  const hasFile = fields.some(({ location }) => member(location.value, 'type') === 'file')
  const forms = consumed.filter((type) => type.startsWith(MULTIPART) || (type.startsWith(FORM) && !hasFile))
  const schema = reader.schema(objectOf(fields, operation))
  return {
    bodies: schema ? contentsOfTypes(forms.length > 0 ? forms : [hasFile ? MULTIPART : FORM], schema) : [],
    needsBody: fields.some(({ isRequired }) => isRequired),
  }
}

/** The bodies of a Response Object. */
export async function readAnswerBody(
  reader: OpenApiReader,
  operation: SchemaLocation,
  response: SchemaLocation,
): Promise<MediaContent[]> {
  if (!reader.isSwagger) return contentsIn(reader, response)
  const schema = reader.schema(response.child('schema'))
  const examples = response.child('examples')
  const types = schema ? listedTypes(reader, operation, 'produces') : examples.members.map(({ key }) => key)
  return bestFirst(
    types.map((mediaType) => ({
      mediaType,
      schema,
      loadExample: async () => examples.child(mediaType).value,
    })),
  )
}

async function contentsIn(reader: OpenApiReader, holder: SchemaLocation): Promise<MediaContent[]> {
  const listed = await reader.objects(holder.child('content'))
  return bestFirst(
    listed.map(([mediaType, each]) => ({
      mediaType,
      schema: reader.schema(each.child('schema')),
      loadExample: () => exampleIn(reader, each),
    })),
  )
}

async function exampleIn(reader: OpenApiReader, content: SchemaLocation): Promise<unknown> {
  const [first] = content.child('examples').members
  const named = first && (await reader.object(first))?.value
  return member(content.value, 'example') ?? member(named, 'value') ?? member(named, 'dataValue')
}

function listedTypes({ root }: OpenApiReader, operation: SchemaLocation, name: string): string[] {
  const types = asArray(member(operation.value, name) ?? member(root.value, name)).filter(isString)
  return types.length > 0 ? types : ['application/json']
}

function contentsOfTypes(types: readonly string[], schema: MediaContent['schema']): MediaContent[] {
  return bestFirst(types.map((mediaType) => ({ mediaType, schema })))
}

/** Those that hypernav can best read and write come first. */
function bestFirst(contents: MediaContent[]): MediaContent[] {
  const rankOf = ({ mediaType }: MediaContent): number => {
    const { essence } = parseMediaType(mediaType)
    const ranks = [
      essence === 'application/json',
      isJsonMediaType(essence),
      essence === '*/*',
      essence === FORM,
      essence === MULTIPART,
    ]
    return ranks.includes(true) ? ranks.indexOf(true) : ranks.length
  }
  return contents.sort((first, second) => rankOf(first) - rankOf(second))
}
