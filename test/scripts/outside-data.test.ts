import { execFileSync, spawnSync } from 'node:child_process'
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { assemble } from '../../scripts/outside-data/assemble.mjs'
import { folderWith } from '../support/cli.js'

const FILES = {
  LICENSE: 'Free.',
  'cases/a.json': '1\r\n',
  'cases/deep/b.json': '2',
  'cases/notes.txt': 'Not wanted.',
  'list.json': '[1, 2, 3]',
}

afterEach(() => vi.unstubAllEnvs())

/** Makes a local repository stand for github.com/some/suite, and gives a source at a commit before its last. */
function publish() {
  const host = folderWith(
    Object.fromEntries(Object.entries(FILES).map(([name, text]) => [`some/suite/${name}`, text])),
  )
  const config = `[url "${pathToFileURL(host)}/"]\ninsteadOf = https://github.com/\n[user]\nname = A\nemail = a@example.com`
  vi.stubEnv('GIT_CONFIG_GLOBAL', join(folderWith({ config }), 'config'))
  vi.stubEnv('GIT_ALLOW_PROTOCOL', 'file')
  const cwd = join(host, 'some/suite')
  const git = (line) => execFileSync('git', line.split(' '), { cwd, encoding: 'utf8', stdio: 'pipe' }).trim()
  for (const line of ['init', 'add .', 'commit -m first']) git(line)
  const commit = git('rev-parse HEAD')
  writeFileSync(join(cwd, 'cases/a.json'), 'later')
  git('commit -am second')
  const parts = [
    { to: 'suite', from: 'cases', files: ['**/*.json'] },
    { to: 'suite', files: { 'short.json': 'list.json' }, convert: 'firstItems', first: 1 },
  ]
  return { repository: 'some/suite', commit, licence: 'MIT', licenceFile: 'LICENSE', parts }
}

const contentOf = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => [name.replaceAll('\\', '/'), readFileSync(join(folder, name), 'utf8')]),
  )

function assembled(source, folder = join(folderWith(), 'data')) {
  assemble([source], folder, () => {})
  return folder
}

describe('npm run data', () => {
  it('takes the named files of a commit, with their credit', () => {
    const source = publish()
    expect(contentOf(assembled(source))).toEqual({
      'suite/a.json': '1\r\n',
      'suite/deep/b.json': '2',
      'suite/short.json': '[\n  1\n]\n',
      'licences/some/suite/LICENSE': 'Free.',
      'outside-data.md': expect.stringContaining(`https://github.com/some/suite at ${source.commit} (MIT)`),
    })
  })

  it('gives the same files when it is run again', () => {
    const source = publish()
    const folder = assembled(source)
    const first = contentOf(folder)
    writeFileSync(join(folder, 'suite/stale.json'), '0')
    expect(contentOf(assembled(source, folder))).toEqual(first)
  })

  it('clears what an interrupted run left', () => {
    const source = publish()
    const folder = folderWith({ '.assembling/output/suite/a.json': 'half' })
    expect(contentOf(assembled(source, folder))).toEqual(contentOf(assembled(source)))
  })

  it.each([
    ['repository', { repository: 'some/other' }, /some\/other at \w+: git fetch failed:\n.*some\/other/],
    ['commit', { commit: '1'.repeat(40) }, /git fetch failed:.*not our ref 1{40}/s],
    ['file', { licenceFile: 'COPYING' }, /COPYING/],
    ['conversion', { parts: [{ to: 'a', files: ['*.json'], convert: 'b' }] }, /no conversion "b"/],
  ])('names a missing %s, and keeps the earlier data', (_, fault, message) => {
    const source = publish()
    const folder = assembled(source)
    const first = contentOf(folder)
    expect(() => assembled({ ...source, ...fault }, folder)).toThrow(message)
    expect(contentOf(folder)).toEqual(first)
  })

  it.each([
    ['no folder', [], 2, 'Usage: npm run data -- FOLDER'],
    ['a folder of other files', ['.'], 1, 'holds files that this command did not write'],
    [
      'a folder in the project',
      [fileURLToPath(new URL('data', import.meta.url))],
      1,
      'is inside the project',
    ],
  ])('refuses %s', (_, args, status, message) => {
    const main = fileURLToPath(new URL('../../scripts/outside-data/main.mjs', import.meta.url))
    const env = { ...process.env, INIT_CWD: folderWith({ 'mine.txt': '' }), GIT_ALLOW_PROTOCOL: 'file' }
    const result = spawnSync(process.execPath, [main, ...args], { env, encoding: 'utf8' })
    expect(result).toMatchObject({ status, stderr: expect.stringContaining(message) })
  })
})
