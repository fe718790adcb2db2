import { type Command, InvalidArgumentError, Option } from 'commander'
import type { ValidationMode } from '../../client/options.js'
import { addHttpFlags, type HttpFlags } from '../http-flags.js'

/** The parsed options of a command that navigates an API. */
export interface ClientFlags extends HttpFlags {
  readonly schema?: string
  readonly api?: string
  readonly fromSchema?: boolean
  readonly apiRoot?: string
  readonly linkFormats?: string
  readonly schemaMap?: readonly (readonly [prefix: string, folder: string])[]
  readonly offline?: boolean
  readonly formats?: boolean
  readonly validation: ValidationMode
}

export function addClientFlags(command: Command, validation: ValidationMode): Command {
  return addHttpFlags(command)
    .option(
      '--schema <file|url>',
      'the schema of <url>, for a server that names none; or an OpenAPI document',
    )
    .option('--api <file|url>', 'an OpenAPI document or hyper-schema that describes every response')
    .option('--from-schema', "start at the schema's own links; <url> is the API's root")
    .option('--api-root <url>', 'what relative hrefs are appended to')
    .option('--link-formats <names>', 'the formats of links in bodies, such as hal,url; or auto or none')
    .option(
      '--schema-map <prefix>=<folder>',
      'read the schemas under a URI prefix from a folder; repeatable',
      addMapping,
    )
    .option('--offline', "request no schema from another origin than <url>'s")
    .option('--formats', 'assert "format"')
    .addOption(
      new Option('--validation <mode>', 'what to do about a response that breaks its schema')
        .choices(['throw', 'report', 'off'])
        .default(validation),
    )
}

function addMapping(text: string, earlier: ClientFlags['schemaMap'] = []): ClientFlags['schemaMap'] {
  const [, prefix, folder] = /^([^=]+)=(.+)$/s.exec(text) ?? []
  if (prefix !== undefined && folder !== undefined) return [...earlier, [prefix, folder]]
  throw new InvalidArgumentError('Write it as https://schemas.example/v1/=./vendor/v1.')
}
