import { invalidOption } from '../errors.js'
import { preview } from '../json/preview.js'
import { resolveUri } from '../json/uri.js'
import { isObject, isString } from '../json/value.js'
import { chooseFormats, type FormatChoice } from '../links/formats/choose-formats.js'
import type { ClientOptions, ValidationMode } from './options.js'

/** The options that are neither HTTP's nor the validator's, checked and with their defaults. */
export interface ClientSettings {
  readonly validation: ValidationMode
  readonly strict: boolean
  readonly apiRoot: string | undefined
  readonly linkFormats: FormatChoice
  readonly patchType: string | undefined
}

export function resolveClientSettings(options: ClientOptions, baseUrl: string | undefined): ClientSettings {
  const { validation = 'throw', strict = false, patchType } = options
  if (!['throw', 'report', 'off'].includes(validation))
    throw invalidOption(`"${validation}" is not a validation mode`, 'Choose from: throw, report, off.')
  if (patchType !== undefined && !(isString(patchType) && /^[\w.+-]+\/[\w.+-]+(?:;[ -~]*)?$/.test(patchType)))
    throw invalidOption(`patchType must be a media type, not ${preview(patchType)}`)
  if (options.api !== undefined && !isString(options.api) && !isObject(options.api))
    throw invalidOption(`\`api\` must be a document or its URL, not ${preview(options.api, 0)}`)
  const apiRoot = options.apiRoot === undefined ? undefined : resolveUri(String(options.apiRoot), baseUrl)
  return { validation, strict, patchType, apiRoot, linkFormats: chooseFormats(options.linkFormats) }
}
