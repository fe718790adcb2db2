import { Api } from '../../model/api.js'
import type { MockEndpoint } from './mock-endpoints.js'
import type { Route } from './route.js'

/** A link to `/books/4` gets no route of its own, since it leads to one of the records of `/books/{id}`. */
export function withoutSingleItems(
  routes: readonly Route[],
  items: readonly Route[],
  baseUrl: string,
): Route[] {
  const api = apiOf(items, baseUrl)
  const isSingleItem = ({ variables, path, endpoints, schema }: Route): boolean => {
    const onlyReads = endpoints.every(({ operation }) => operation.method === 'GET')
    const mayBeItem = schema === undefined ? /\d/.test(path) : items.some((each) => each.schema === schema)
    if (variables.length > 0 || path === '' || !onlyReads || !mayBeItem) return false
    const [match] = api.matchAll(undefined, baseUrl + path)
    const item = items.find((route) => route.path === match?.endpoint.path)
    const key = match?.pathTexts.at(-1)
    if (!key || item === undefined) return false
    // Without a schema to tell by, only a number is taken for a key: `/books/search` is no book.
    return (schema === undefined ? /^\d+$/.test(key) : schema === item.schema) && item.acceptsKey(key)
  }
  return routes.filter((route) => route.hasContract || !isSingleItem(route))
}

export function apiOf(routes: readonly Route[], baseUrl: string): Api<MockEndpoint> {
  const endpoints = routes.flatMap((route) => route.endpoints)
  return new Api(endpoints, baseUrl)
}
