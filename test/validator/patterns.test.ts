import fc from 'fast-check'
import { SchemaRegistry } from 'hypernav/validator'
import { describe, expect, it } from 'vitest'
import { compilePattern } from '../../src/validator/patterns/compile-pattern.js'

const compile = (pattern) => new SchemaRegistry().compile({ pattern })
const limitError = expect.objectContaining({ name: 'LimitError', option: 'pattern' })
const LONG = 'a'.repeat(100_000)

// Never matches, and is so ambiguous that no text at all is left to RegExp.
const onEngine = (pattern) => `${pattern}|(?:|){30}[]`

function patternsOf(characters) {
  const quantifier = fc.constantFrom('', '', '', '*', '+', '?', '*?', '{2}', '{0,2}', '{2,}')
  const pair = (...parts) => fc.tuple(...parts).map((texts) => texts.join(''))
  const nested = (depth) => {
    const terms = [pair(fc.constantFrom(...characters), quantifier), fc.constantFrom('^', '$', '\\b', '\\B')]
    if (depth > 0) {
      const inner = nested(depth - 1).map((body) => `${body})`)
      terms.push(pair(fc.constantFrom('(', '(?:'), inner, quantifier))
      terms.push(pair(fc.constantFrom('(?=', '(?!', '(?<=', '(?<!'), inner))
    }
    const branch = fc.array(fc.oneof(...terms), { minLength: 1, maxLength: 3 }).map((all) => all.join(''))
    return fc.array(branch, { minLength: 1, maxLength: 2 }).map((branches) => branches.join('|'))
  }
  return fc.oneof(
    nested(2),
    nested(2).map((body) => `^(?:${body})$`),
  )
}

/** A search as ECMAScript specifies it. V8's own also tries to start inside a surrogate pair. */
function specified(pattern, flags, text) {
  const sticky = new RegExp(pattern, `y${flags}`)
  const characters = flags === 'u' ? [...text] : text.split('')
  return [...characters, ''].some((_, index) => {
    sticky.lastIndex = characters.slice(0, index).join('').length
    return sticky.test(text)
  })
}

describe('a risky pattern', () => {
  const COMMON = [
    'a',
    'b',
    '.',
    '\\s',
    '\\S',
    '\\w',
    '[^a]',
    '[\\]a]',
    '[^]',
    '😀',
    '\\ud83d',
    '\\cJ',
    '\\x61',
  ]
  const letters = fc.constantFrom(...'aaab é😀\n\u2028\ufeff]{-\\c', '\ud83d', '\ude00')
  const texts = fc.array(fc.string({ unit: letters, maxLength: 5 }), { minLength: 10, maxLength: 10 })

  it.each([
    ['with', 'u', '', ['\\p{L}', '\\P{Ll}', '\\u{1F600}', '\\ud83d\\ude00', '[😀-😎]']],
    ['without', '', '|[]\\-', ['\\-', ']', '{', '\\c', '\\012', '\\x6', '\\p{L}', '[\\w-a]']],
  ])('means what it does to RegExp %s the u flag', async (_, flags, suffix, characters) => {
    const property = fc.asyncProperty(patternsOf([...COMMON, ...characters]), texts, async (pattern, all) => {
      const schema = await compile(onEngine(pattern + suffix))
      expect(all.map((text) => schema.test(text))).toEqual(all.map((text) => specified(pattern, flags, text)))
    })
    await fc.assert(property, { seed: 1, numRuns: 150 })
  })

  // Left to RegExp, each of these takes from seconds to for ever.
  it.each(
    [
      ['^(a+)+$', `${LONG}!`, LONG],
      ['^(a|a)*$', `${LONG}!`, LONG],
      ['^(\\w+\\s?)*$', `${LONG}!`, `${LONG} a`],
      ['^(a?){30}a{30}$', 'a'.repeat(29), 'a'.repeat(30)],
      [`^${'(a|a)'.repeat(40)}$`, `${'a'.repeat(40)}!`, 'a'.repeat(40)],
      [`${'(|)'.repeat(40)}\\b`, '', 'a'],
      ['a*a*a*b', LONG, `${LONG}b`],
      ['a+$', `${LONG}!`, LONG],
      ['^(?=(a+)+$)', `${LONG}!`, LONG],
      ['(?<=^(a+)+)!', `b${LONG}!`, `${LONG}!`],
      ['^(?:(?!.*b)a)*$', `${LONG}!`, LONG],
      ['^(é+|\\p{L})+$', `${'é'.repeat(100)}!`, 'é'.repeat(100)],
    ].map(([pattern, invalid, valid]) => ({ pattern, invalid, valid })),
  )('gives its verdict on $pattern', async ({ pattern, invalid, valid }) => {
    expect(compilePattern(pattern, undefined)).toBeUndefined()
    const schema = await compile(pattern)
    expect([schema.test(invalid), schema.test(valid)]).toEqual([false, true])
  })

  it('is as safe on property names', async () => {
    const schema = await new SchemaRegistry().compile({ patternProperties: { '^(a+)+$': false } })
    expect([schema.test({ [`${LONG}!`]: 1 }), schema.test({ [LONG]: 1 })]).toEqual([true, false])
  })

  it.each([
    ['a backreference', '^(?!.*(.)\\1)', 'abab', 'abba'],
    ['a named backreference', '(?<word>\\w+) \\k<word>', 'so so', 'so not'],
    ['a count too large to unroll', '^(a{1,2}){1,1000000}$', 'aaa', 'aab'],
  ])('with %s works on short text and refuses long text', async (_, pattern, valid, invalid) => {
    const schema = await compile(pattern)
    expect([schema.test(valid), schema.test(invalid)]).toEqual([true, false])
    expect(() => schema.test(LONG)).toThrow(limitError)
  })
})

describe('an ordinary pattern', () => {
  it.each([
    '^[a-z]+(-[a-z]+)*$',
    '^.*\\.json$',
    '[0-9]{2,}',
    '^[a-z0-9](?:[a-z0-9]|-(?!-))+[a-z0-9]$',
    '^(?=.*\\d)(?=.*[a-z])(?!.*\\s).{8,}$',
    '^(([01]?\\d?\\d|2[0-4]\\d|25[0-5])\\.){3}([01]?\\d?\\d|2[0-4]\\d|25[0-5])$',
    '^\\d{4}-\\d{2}-\\d{2}T\\d{2}:\\d{2}:\\d{2}(?:\\.\\d+)?Z$',
    '^\\p{Letter}+$',
  ])('needs no engine: %s', (pattern) => {
    expect(compilePattern(pattern, undefined)).toMatchObject({ withoutUnicodeFlag: false })
  })

  it('is compiled without the u flag if that rejects it', async () => {
    const schema = await compile('^[\\w-.]+\\_$')
    expect([schema.test('a-b._'), schema.test('a b_')]).toEqual([true, false])
  })
})

describe('an unusable pattern', () => {
  it('is a SchemaError if it is invalid', async () => {
    await expect(compile('(a')).rejects.toMatchObject({ name: 'SchemaError' })
  })

  it('is refused if it is too long or too deep', async () => {
    await expect(compile(`${LONG}a`)).rejects.toThrow('has over 100000 characters')
    await expect(compile(`${'('.repeat(101)}a${')'.repeat(101)}`)).rejects.toThrow('nests over 100 groups')
  })
})
