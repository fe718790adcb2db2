import { geometricMean } from './race.js'
import { figure } from './report.js'
import { compilers, dataSets, prepare } from './validators.js'

/** Prints a table of times against ajv's, a row for each data set, and gives hypernav's column. */
export async function againstAjv(time) {
  const names = Object.keys(compilers).filter((name) => name !== 'ajv')
  const columns = new Map(names.map((name) => [name, []]))
  const print = (label, cells) =>
    console.log(`       ${label.padEnd(18)}${cells.map((cell) => cell.padStart(12)).join('')}`)
  print('against ajv', names)
  for (const set of dataSets()) {
    const times = await time(await prepare(set))
    const row = names.map((name) => times[name] / times.ajv)
    for (const [index, ratio] of row.entries()) if (ratio) columns.get(names[index]).push(ratio)
    print(
      set.name,
      row.map((ratio) => (ratio ? figure(ratio) : '-')),
    )
  }
  print(
    'geometric mean',
    names.map((name) => figure(geometricMean(columns.get(name)))),
  )
  return columns.get('hypernav')
}
