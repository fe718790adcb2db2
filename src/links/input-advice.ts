import { typeNameOf } from '../validator/json-types.js'
import { inputName, type LinkDescription } from './link-description.js'

/** For a link that takes no input at all: what its description would have to say to take this input. */
export function adviceOnUnwantedInput(
  description: LinkDescription,
  input: readonly (readonly [name: string, value: unknown])[],
): string {
  const { definedIn, definition, dialect, href, bodySchema } = description
  const names = input.map(([name]) => name)
  const notVariables = names.filter((name) => !href.variables.some((each) => inputName(each) === name))
  if (bodySchema !== undefined && notVariables.length > 0)
    return 'It takes no input. If this is the body, give it to submit() and not to follow().'
  if (definedIn === undefined || description.source !== 'schema' || definition.hrefSchema !== undefined)
    return 'It takes no input.'

  const properties = Object.fromEntries(input.map(([name, value]) => [name, { type: typeNameOf(value) }]))
  const keyword = dialect.inputFillsGaps ? 'schema' : 'hrefSchema'
  const lines = [
    `It takes no input, because it has no "${keyword}". Give the link at ${definedIn.location.fullUri}:`,
    `  "${keyword}": ${JSON.stringify({ properties })}`,
  ]
  if (!dialect.inputFillsGaps && notVariables.length > 0)
    lines.push(`  "href": ${JSON.stringify(withVariables(String(definition.href), notVariables))}`)
  return lines.join('\n')
}

/** A name that the path has in the style of Express, as in `/tasks/:id`, becomes a variable there; others the query. */
function withVariables(href: string, names: readonly string[]): string {
  const inPath = new Set<string>()
  const braced = href.replace(/(?<=\/):(\w+)/g, (written, name: string) => {
    if (!names.includes(name)) return written
    inPath.add(name)
    return `{${name}}`
  })
  const query = names.filter((name) => !inPath.has(name)).map((name) => name.replaceAll('-', '%2D'))
  return query.length === 0 ? braced : `${braced}{${href.includes('?') ? '&' : '?'}${query.join()}}`
}
