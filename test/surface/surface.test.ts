import { describe, expect, it } from 'vitest'
import { cli } from '../support/cli.js'
import { readSurface } from './declarations.js'

// The two snapshots are promises to users. To change one on purpose: npx vitest run test/surface --update

describe('the public declarations', () => {
  const surface = readSurface()

  it('are those of the snapshot', async () => {
    const names = surface.exports.map(({ entry, name }) => `${entry}: ${name}`)
    const texts = surface.declarations.map(({ text }) => text).sort()
    await expect(`${[names.join('\n'), ...texts].join('\n\n')}\n`).toMatchFileSnapshot('declarations.txt')
  })

  it('each have a doc comment', () => {
    expect(surface.exports.filter(({ declaration }) => !declaration.hasDoc).map(({ name }) => name)).toEqual(
      [],
    )
  })

  it('name only types that a user can import', () => {
    const exported = new Set(surface.exports.map(({ declaration }) => declaration))
    // A computed type is named by its result, never by the steps of the computation.
    const signatures = [...exported].filter(({ file }) => !file.startsWith('client/typing/'))
    const hidden = signatures.flatMap(({ name, uses }) =>
      uses.filter((used) => !exported.has(used)).map((used) => `${name} uses ${used.name}`),
    )
    expect(hidden).toEqual([])
  })
})

/** The entries of one section of a help text, each as `[term, description]`. */
function section(help, title) {
  const [, body = ''] = new RegExp(`^${title}:\\n((?: .*\\n)+)`, 'm').exec(help) ?? []
  const entries = body.replace(/\n {3,}/g, ' ').matchAll(/^ {2}(\S.*?) {2,}(.*)$/gm)
  return [...entries].map(([, term, description]) => [term, description])
}

/** A command's usage and flags, with their choices and defaults but without their wording. */
function outline(help) {
  const flags = section(help, 'Options').map(([term, description]) =>
    [`  ${term}`, ...(description.match(/repeatable|\((?:choices|default):.*\)/g) ?? [])].join('  '),
  )
  return [/^Usage: (.*)/.exec(help)[1], ...flags].join('\n')
}

it('the commands, flags and exit codes are those of the snapshot', async () => {
  const { stdout: help } = await cli(['--help'])
  const commands = section(help, 'Commands')
    .map(([term]) => term.split(' ')[0])
    .filter((name) => name !== 'help')
  const helps = await Promise.all(commands.map(async (name) => (await cli([name, '--help'])).stdout))
  const codes = `exit codes: ${section(help, 'Exit codes').map(([code]) => code)}`
  await expect(`${[...[help, ...helps].map(outline), codes].join('\n\n')}\n`).toMatchFileSnapshot('flags.txt')
})
