import { invalidOption } from '../../errors.js'
import { preview } from '../../json/preview.js'
import { isArray, isString } from '../../json/value.js'
import { isBodySource } from '../link-source.js'
import type { LinkFormat, LinkFormatName } from './link-format.js'

/** In the order in which they are tried. The formats themselves are loaded when a body is first read. */
const NAMES: readonly LinkFormatName[] = [
  'hal',
  'json-api',
  'siren',
  'collection-json',
  'json-ld',
  'odata',
  'link-list',
  'url',
]

/** The formats that a client reads. */
export interface FormatChoice<Format = LinkFormatName | LinkFormat> {
  readonly formats: readonly Format[]
  /** The formats tried on a body that none recognises: all that the caller named, since the server is said to use them. */
  readonly fallbacks: readonly Format[]
  /** The caller named no formats. A body is then left unread where a hyper-schema has links. */
  readonly isAuto: boolean
}

/** Checks the `linkFormats` option. */
export function chooseFormats(
  option: 'auto' | readonly (LinkFormatName | LinkFormat)[] = 'auto',
): FormatChoice {
  if (option === 'auto') return { formats: NAMES, fallbacks: ['url'], isAuto: true }
  if (!isArray(option)) throw invalidOption(`linkFormats must be 'auto' or a list, not ${preview(option)}`)
  const formats = [...new Set(option.map((each) => (isString(each) ? formatName(each) : checked(each))))]
  return { formats, fallbacks: formats, isAuto: false }
}

export function formatName(text: string): LinkFormatName {
  const name = NAMES.find((each) => each === text)
  if (name !== undefined) return name
  throw invalidOption(`There is no link format ${preview(text)}`, `Choose from: ${NAMES.join(', ')}.`)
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
