import { escapeRegExp } from '../../src/json/escape-regexp.js'
import { readPage } from './manual.js'

const [symptoms] = readPage('docs/troubleshooting.md').prose.split('## Errors in code')

/** A pattern for each message in the first column of the troubleshooting tables, where `…` is any text. */
export const quotedMessages = [...symptoms.matchAll(/^\| `([^`]+)`/gm)].map(
  ([, quote]) => new RegExp(quote.split('…').map(escapeRegExp).join('.*').replaceAll(' ', '\\s')),
)
