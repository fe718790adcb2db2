import { exec } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'

test('npm run demo shows every feature, and exits by itself', async ({ signal }) => {
  const cwd = fileURLToPath(new URL('..', import.meta.url))
  const { stdout } = await promisify(exec)('npm run demo', { cwd, signal })

  expect(stdout).toContain('Did you mean "author"?')
  expect(stdout).toContain('/stock?page=2 (from hal)')
  expect(stdout).toContain('A5 A6')
  expect(stdout).toContain('book.author.books[0] === book is true')
  expect(stdout.match(/exit \d/g)).toEqual(['exit 0', 'exit 1', 'exit 0'])
  expect(stdout).toContain('H. G. WELLS was 30 in 1896')
  expect(stdout).toContain('POST /books/4/reviews')
  expect(stdout).toMatch(/fault +\S+\/books\/10 .*: invalid-response/)
  expect(stdout).toMatch(/fault +\S+\/books\/13 .*: http-status/)
  expect(stdout).toMatch(/visited +\d+ resources/)
})
