import type { Finding } from '../check/finding.js'
import type { Report } from '../check/index.js'
import { groupBy } from '../json/group-by.js'
import type { Output, Span } from './output.js'

const PLACES_SHOWN = 3
const MESSAGES_SHOWN = 10

/** Prints warnings, then errors, where a terminal leaves them in view. Unless `all`, warnings are cut short. */
export function printReport(report: Report, output: Output, all: boolean): void {
  let hidden = 0
  for (const severity of ['warning', 'error'] as const) {
    const isCut = severity === 'warning' && !all
    const label: Span = [severity === 'error' ? 'red' : 'yellow', `${severity}:`]
    const findings = report.findings.filter((finding) => finding.severity === severity)
    for (const [kind, ofKind] of groupBy(findings, ({ rule, tolerance }) => tolerance ?? rule)) {
      const groups = [...groupBy(ofKind, ({ message }) => message)]
      for (const [message, places] of groups.slice(0, isCut ? MESSAGES_SHOWN : undefined)) {
        output.line(label, ` ${message} `, ['dim', `[${kind}]`])
        const shown = places.slice(0, isCut && places.length > PLACES_SHOWN + 1 ? PLACES_SHOWN : undefined)
        for (const finding of shown) output.line('  ', ...placeOf(finding))
        if (shown.length < places.length) output.line(`  and ${places.length - shown.length} more places`)
        hidden += places.length - shown.length
      }
      const rest = isCut ? groups.slice(MESSAGES_SHOWN).flatMap(([, places]) => places).length : 0
      if (rest > 0) output.line(`and ${count(rest, 'more warning')} of the kind [${kind}]`)
      hidden += rest
      output.line()
    }
  }
  for (const note of report.notes ?? []) output.line(['dim', 'note:'], ` ${note}`)
  output.line(['bold', summaryOf(report)], hidden > 0 ? ' Add --all to list every warning.' : '')
}

function placeOf({ file, line, column, pointer, schemaLocation }: Finding): Span[] {
  const position = line === undefined ? '' : `:${line}:${column}`
  const cause: Span[] = schemaLocation === undefined ? [] : ['  ', ['dim', `(${schemaLocation})`]]
  return [['cyan', file + position], `  ${pointer || '(root)'}`, ...cause]
}

function summaryOf({ errors, warnings, schemas, data }: Report): string {
  const outcome =
    errors + warnings === 0 ? 'No problems' : `${count(errors, 'error')} and ${count(warnings, 'warning')}`
  const checked = count(schemas.length, 'schema document')
  if (data.length === 0) return `${outcome} in ${checked}.`
  const valid = data.filter((verdict) => verdict.valid).length
  return `${outcome} in ${checked} and ${count(data.length, 'data file')} (${valid} valid).`
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`
}
