const range = (length) => Array.from({ length }, (_, index) => index)
const ref = (index) => ({ $ref: `#/definitions/kind${index}` })

/** Kinds that each have an optional property for every other. */
export function mutualKinds(count, wrap = (schema) => schema) {
  const kind = (own) => {
    const others = range(count).filter((other) => other !== own)
    const related = Object.fromEntries(others.map((other) => [`to${other}`, wrap(ref(other))]))
    return { type: 'object', properties: { id: { type: 'integer' }, name: { type: 'string' }, ...related } }
  }
  return {
    definitions: Object.fromEntries(range(count).map((index) => [`kind${index}`, kind(index)])),
    allOf: [ref(0)],
    links: [{ rel: 'all', href: '/all', targetSchema: { type: 'array', items: ref(0) } }],
  }
}

/** An API in which each kind has six links and embeds five other kinds. `path` gives the URL of a kind's list. */
export function largeApi(count, path = (index) => `/kind${index}s`, variable = () => '{id}') {
  const kind = (index) => {
    const [list, one] = [path(index), `${path(index)}/${variable(index)}`]
    const [own, next] = [ref(index), ref((index + 1) % count)]
    const id = { $ref: `${own.$ref}/definitions/id` }
    const related = [1, 7, 19, 43, 101].map((step) => [`to${step}`, ref((index + step) % count)])
    const body = { type: 'object', properties: { name: { type: 'string' }, next } }
    return {
      type: 'object',
      required: ['id'],
      definitions: { id: { type: 'integer' } },
      properties: { id, name: { type: 'string' }, ...Object.fromEntries(related) },
      links: [
        { rel: 'self', href: one, targetSchema: own },
        { rel: 'instances', href: list, targetSchema: { type: 'array', items: own } },
        { rel: 'create', href: list, method: 'POST', schema: body, targetSchema: own },
        { rel: 'update', href: one, method: 'PATCH', schema: body, targetSchema: own },
        { rel: 'destroy', href: one, method: 'DELETE' },
        { rel: 'parts', href: `${one}/parts`, targetSchema: { type: 'array', items: next } },
      ],
    }
  }
  return {
    $schema: 'http://json-schema.org/draft-04/hyper-schema#',
    definitions: Object.fromEntries(range(count).map((index) => [`kind${index}`, kind(index)])),
    properties: Object.fromEntries(range(count).map((index) => [`kind${index}`, ref(index)])),
  }
}
