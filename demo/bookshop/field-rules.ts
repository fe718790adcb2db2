import { isString, type JsonObject, member } from '../../src/json/value.js'
import { authorStub, type Catalogue } from './catalogue.js'
import { Problem } from './exchange.js'

/** For each field: what it must be, and the test of that. The shop does not rely on the client it shows off. */
type Rules = Readonly<Record<string, readonly [expected: string, test: (value: unknown) => boolean]>>

const isText = (value: unknown): boolean => isString(value) && value !== '' && [...value].length <= 500

export const REVIEW_RULES: Rules = {
  rating: ['an integer from 1 to 5', (value) => [1, 2, 3, 4, 5].some((stars) => stars === value)],
  text: ['text of 1 to 500 characters', isText],
}

export function bookRules(id: number, { authors }: Catalogue): Rules {
  return {
    id: [`${id}, as before`, (value) => value === id],
    title: ['text that is not empty', (value) => isString(value) && value !== ''],
    year: ['an integer', Number.isInteger],
    price: ['a number that is not negative', (value) => Number.isFinite(value) && Number(value) >= 0],
    inStock: ['true or false', (value) => typeof value === 'boolean'],
    author: [
      'the stub of an author, such as {"href": "/authors/1"}',
      (value) => authors.some((author) => JSON.stringify(value) === JSON.stringify(authorStub(author.id))),
    ],
  }
}

/** Throws a 422 that lists every field that is wrong, missing or unknown. */
export function checkFields(data: JsonObject, rules: Rules): void {
  const wrong = Object.entries(rules)
    .filter(([field, [, test]]) => !test(member(data, field)))
    .map(([field, [expected]]) => ({ field, detail: `must be ${expected}` }))
  const unknown = Object.keys(data)
    .filter((field) => !Object.hasOwn(rules, field))
    .map((field) => ({ field, detail: 'is not a known field' }))
  const errors = [...wrong, ...unknown]
  if (errors.length === 0) return
  throw new Problem(422, `${errors.map(({ field, detail }) => `${field} ${detail}`).join('; ')}.`, { errors })
}
