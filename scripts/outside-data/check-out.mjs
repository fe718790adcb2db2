import { spawnSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { join, posix } from 'node:path'

function git(cwd, ...args) {
  // Without a prompt, a repository that is gone fails instead of asking for a password.
  const env = { ...process.env, GIT_TERMINAL_PROMPT: '0' }
  const { error, status, stdout, stderr } = spawnSync('git', args, {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: Infinity,
  })
  if (error) throw new Error(`git cannot be run (${error.message}). Is it installed?`)
  if (status !== 0) throw new Error(`git ${args[0]} failed:\n${stderr.trim()}`)
  return stdout
}

const patternsOf = ({ from = '', files }) => Object.values(files).map((pattern) => posix.join(from, pattern))

/** Fetches one commit into `folder`, with only the files that `parts` name: some repositories are very large. */
export function checkOut({ repository, commit }, parts, folder) {
  mkdirSync(join(folder, '.git/info'), { recursive: true })
  git(folder, 'init')
  // The same bytes on every system, whatever its line endings.
  writeFileSync(join(folder, '.git/info/attributes'), '* -text\n')
  git(folder, 'remote', 'add', 'origin', `https://github.com/${repository}`)
  git(folder, 'sparse-checkout', 'set', '--no-cone', ...parts.flatMap(patternsOf).map((path) => `/${path}`))
  git(folder, 'fetch', '--depth=1', '--filter=blob:none', 'origin', commit)
  git(folder, 'checkout', '--detach', commit)
}

/** The path on disk of each file of a part, by its name. A pattern that matches nothing is an error. */
export function filesOf(part, folder) {
  const globs = patternsOf(part).map((pattern) => `:(glob)${pattern}`)
  const paths = git(folder, 'ls-files', '-z', '--error-unmatch', '--', ...globs)
    .split('\0')
    .slice(0, -1)
  const { from = '', files } = part
  const named = Array.isArray(files)
    ? paths.map((path) => [posix.relative(from, path), path])
    : Object.entries(files).map(([name, path]) => [name, posix.join(from, path)])
  return new Map(named.map(([name, path]) => [name, join(folder, path)]))
}
