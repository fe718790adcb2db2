import type { Credentials } from '../../crawl/credentials.js'
import type { AttachedLink } from '../../links/attached-link.js'
import type { LinkOutput } from '../../links/link.js'
import { parametersOfLink } from '../../model/parameters.js'
import { printable } from '../../printable.js'
import type { Output, Span, Style } from '../output.js'

interface Column {
  readonly heading: string
  readonly style?: Style
  /** It is left out if all its cells are empty. */
  readonly isOptional?: boolean
  cell(link: AttachedLink, credentials: Credentials): string
}

const COLUMNS: readonly Column[] = [
  { heading: 'AT', isOptional: true, style: 'dim', cell: (link) => link.contextPointer },
  { heading: 'REL', style: 'cyan', cell: (link) => link.rel ?? '' },
  { heading: 'METHOD', cell: (link) => link.description.allow?.join(',') || link.method },
  { heading: 'TARGET', cell: describeTarget },
  { heading: 'INPUT', style: 'yellow', cell: describeInput },
  { heading: 'TITLE', isOptional: true, style: 'dim', cell: (link) => link.title ?? '' },
]

/** One long cell does not push the next column of every row off the screen. */
const WIDEST = 72

export function printLinkTable(
  links: readonly AttachedLink[],
  credentials: Credentials,
  stdout: Output,
): void {
  const columns = COLUMNS.map((column) => ({
    ...column,
    cells: links.map((link) => printable(column.cell(link, credentials))),
  }))
    .filter(({ isOptional, cells }) => !isOptional || cells.some(Boolean))
    .map((column) => ({ ...column, width: column.cells.reduce(widest, column.heading.length) }))
  const print = (texts: readonly string[], rowStyle?: Style): void => {
    const last = texts.findLastIndex(Boolean)
    const spans = columns.slice(0, last + 1).map(({ width, style }, index): Span => {
      const text = index === last ? (texts[index] ?? '') : `${texts[index]?.padEnd(width)}  `
      const shown = rowStyle ?? style
      return shown === undefined ? text : [shown, text]
    })
    stdout.line(...spans)
  }
  const headings = columns.map(({ heading }) => heading)
  print(headings, 'bold')
  for (const row of links.keys()) print(columns.map(({ cells }) => cells[row] ?? ''))
}

/** A link in the specification's format, without the caller's credentials. */
export function concealedOutput(link: AttachedLink, credentials: Credentials): LinkOutput {
  const output = link.toJSON()
  const { contextUri, targetUri, hrefInputTemplates } = output
  // The text between a template's expressions is concealed as a URL is.
  const concealText = (template: string): string =>
    template.replace(/(?<=^|\})[^{}]+/g, (text) => credentials.conceal(text))
  return {
    ...output,
    contextUri: credentials.conceal(contextUri),
    ...(targetUri && { targetUri: credentials.conceal(targetUri) }),
    ...(hrefInputTemplates && { hrefInputTemplates: hrefInputTemplates.map(concealText) }),
  }
}

function describeTarget(link: AttachedLink, credentials: Credentials): string {
  if (link.href !== undefined) return credentials.conceal(link.href)
  return concealedOutput(link, credentials).hrefInputTemplates?.[0] ?? '(none)'
}

function widest(width: number, { length }: string): number {
  return length > WIDEST ? width : Math.max(width, length)
}

function describeInput(link: AttachedLink): string {
  return parametersOfLink(link)
    .map(({ name, isRequired }) => (isRequired ? name : `[${name}]`))
    .join(' ')
}
