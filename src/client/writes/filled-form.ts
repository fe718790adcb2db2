import { ValidationError } from '../../errors.js'
import { isBinary } from '../../json/query.js'
import { isObject } from '../../json/value.js'
import type { Form } from '../../links/link-description.js'

/** The body for a form that a response offers: the caller's values over those that the form comes with. */
export function filledForm(
  { fields, encode }: Form,
  body: unknown,
  { method, url, isChecked }: { method: string; url: string; isChecked: boolean },
): unknown {
  if (body === undefined && method === 'DELETE' && fields.every(({ value }) => value === undefined))
    return body
  const given = body instanceof FormData || body instanceof URLSearchParams ? valuesIn(body) : (body ?? {})
  if (!isObject(given) || isBinary(given)) return body
  const entries = [...fields.map(({ name, value }) => [name, value] as const), ...Object.entries(given)]
  const values = Object.fromEntries(entries.filter(([, value]) => value !== undefined))
  const missing = fields.filter(({ name, required }) => required && !Object.hasOwn(values, name))
  if (!isChecked || missing.length === 0) return encode ? encode(values) : values
  throw new ValidationError('invalid-request', `The body for ${method} ${url} lacks fields of its form`, {
    url,
    errors: missing.map(({ name }) => ({
      instanceLocation: '',
      schemaLocation: url,
      keyword: 'required',
      message: `must have the field ${JSON.stringify(name)}`,
    })),
    advice: 'Nothing was sent.',
  })
}

function valuesIn(form: FormData | URLSearchParams): object {
  return Object.fromEntries(
    [...new Set(form.keys())].map((name) => [
      name,
      form.getAll(name).length > 1 ? form.getAll(name) : form.get(name),
    ]),
  )
}
