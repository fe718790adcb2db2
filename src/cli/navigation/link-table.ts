import { printable } from '../../errors.js'
import type { AttachedLink } from '../../links/attached-link.js'
import type { Output, Span, Style } from '../output.js'
import { inputNamesOf } from './link-inputs.js'

interface Column {
  readonly heading: string
  readonly style?: Style
  /** It is left out if all its cells are empty. */
  readonly isOptional?: boolean
  cell(link: AttachedLink): string
}

const COLUMNS: readonly Column[] = [
  { heading: 'AT', isOptional: true, style: 'dim', cell: (link) => link.contextPointer },
  { heading: 'REL', style: 'cyan', cell: (link) => link.rel ?? '' },
  { heading: 'METHOD', cell: (link) => link.description.allow?.join(',') || link.method },
  { heading: 'TARGET', cell: (link) => link.href ?? link.toJSON().hrefInputTemplates?.[0] ?? '(none)' },
  { heading: 'INPUT', style: 'yellow', cell: describeInput },
  { heading: 'TITLE', isOptional: true, style: 'dim', cell: (link) => link.title ?? '' },
]

/** One long cell does not push the next column of every row off the screen. */
const WIDEST = 72

export function printLinkTable(links: readonly AttachedLink[], stdout: Output): void {
  const columns = COLUMNS.map((column) => ({
    ...column,
    cells: links.map((link) => printable(column.cell(link))),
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
  print(
    columns.map(({ heading }) => heading),
    'bold',
  )
  for (const row of links.keys()) print(columns.map(({ cells }) => cells[row] ?? ''))
}

function widest(width: number, { length }: string): number {
  return length > WIDEST ? width : Math.max(width, length)
}

function describeInput(link: AttachedLink): string {
  return inputNamesOf(link)
    .map(({ name, isRequired }) => (isRequired ? name : `[${name}]`))
    .join(' ')
}
