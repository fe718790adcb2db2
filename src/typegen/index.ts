import { type OpenOptions, openSchema } from '../files/open-schema.js'
import { type GeneratedTypes, generateTypes } from './generate-types.js'

export { DeclarationFile } from './declaration-file.js'

/** The types of the schema that an argument of the form `<file|url>[#fragment]` names. */
export async function typesFor(
  argument: string,
  options: OpenOptions,
  exact = false,
): Promise<GeneratedTypes> {
  const { compiler, location } = await openSchema(argument, options)
  return generateTypes((await compiler.compileAt(location)).node, { exact })
}
