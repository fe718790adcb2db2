const MONTHS = 'janfebmaraprmayjunjulaugsepoctnovdec'
const FORMS = [
  /^[a-z]{3}, (?<day>\d\d) (?<month>[a-z]{3}) (?<year>\d{4}) (?<time>\d\d:\d\d:\d\d) GMT$/i,
  /^[a-z]{6,9}, (?<day>\d\d)-(?<month>[a-z]{3})-(?<year>\d\d) (?<time>\d\d:\d\d:\d\d) GMT$/i,
  /^[a-z]{3} (?<month>[a-z]{3}) (?<day>[ \d]\d) (?<time>\d\d:\d\d:\d\d) (?<year>\d{4})$/i,
]

/**
 * A date in one of the three forms of RFC 9110, section 5.6.7, in epoch milliseconds.
 * `Date.parse` would not do: it takes `0` for the year 2000, and the third form for local time.
 */
export function parseHttpDate(value: string | undefined): number | undefined {
  if (value === undefined) return undefined
  const parts = FORMS.find((form) => form.test(value))?.exec(value)?.groups
  if (parts === undefined) return undefined
  const { day, month = '', year = '', time = '' } = parts
  const monthIndex = MONTHS.indexOf(month.toLowerCase()) / 3
  if (!Number.isInteger(monthIndex)) return undefined
  const fullYear = year.length === 2 ? nearestYear(Number(year)) : Number(year)
  return Date.UTC(fullYear, monthIndex, Number(day), ...time.split(':').map(Number))
}

/** The latest year with these last two digits that is at most 50 years ahead. */
function nearestYear(digits: number): number {
  const latest = new Date().getUTCFullYear() + 50
  return latest - ((latest - digits) % 100)
}
