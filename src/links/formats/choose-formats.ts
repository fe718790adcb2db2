import { invalidOption } from '../../errors.js'
import { preview } from '../../json/preview.js'
import { isArray, isString } from '../../json/value.js'
import { isBodySource } from '../link-source.js'
import { collectionJson } from './collection-json.js'
import { hal } from './hal.js'
import { jsonApi } from './json-api.js'
import { jsonLd } from './json-ld.js'
import type { LinkFormat, LinkFormatName } from './link-format.js'
import { linkList } from './link-list.js'
import { odata } from './odata.js'
import { siren } from './siren.js'
import { url } from './url.js'

const BUILT_IN: readonly LinkFormat[] = [hal, jsonApi, siren, collectionJson, jsonLd, odata, linkList, url]

/** The formats that a client reads. */
export interface FormatChoice {
  readonly formats: readonly LinkFormat[]
  /** Those that read a body which none recognises. To name a format is to say that the server speaks it. */
  readonly fallbacks: readonly LinkFormat[]
  /** Bodies are left unread where a hyper-schema has links. */
  readonly isAuto: boolean
}

/** Checks the `linkFormats` option. */
export function chooseFormats(
  option: 'auto' | readonly (LinkFormatName | LinkFormat)[] = 'auto',
): FormatChoice {
  if (option === 'auto') return { formats: BUILT_IN, fallbacks: [url], isAuto: true }
  if (!isArray(option)) throw invalidOption(`linkFormats must be 'auto' or a list, not ${preview(option)}`)
  const formats = [...new Set(option.map((each) => (isString(each) ? builtIn(each) : checked(each))))]
  return { formats, fallbacks: formats, isAuto: false }
}

export function builtIn(name: string): LinkFormat {
  const format = BUILT_IN.find((each) => each.name === name)
  if (format !== undefined) return format
  const names = BUILT_IN.map((each) => each.name).join(', ')
  throw invalidOption(`There is no link format ${preview(name)}`, `Choose from: ${names}.`)
}

function checked(format: LinkFormat): LinkFormat {
  if (!isString(format?.name) || typeof format.read !== 'function') {
    throw invalidOption(
      `${preview(format)} is not a link format`,
      'A format has a `name` and a function `read`.',
    )
  }
  if (isBodySource(format.name)) return format
  throw invalidOption(
    `A link format cannot be called "${format.name}"`,
    'Other links have that as their source.',
  )
}
