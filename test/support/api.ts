import { HttpResponse, http } from 'msw'
import { setupServer } from 'msw/node'
import { onTestFinished } from 'vitest'

/** A reply that names its schema in the Link header. */
export const describedBy = (schema, json, headers = {}) => ({
  json,
  headers: { link: `<${schema}>; rel="describedby"`, ...headers },
})

/** Like `serve`, but through msw, at an origin that does not exist. Any other request fails. */
export function intercept(routes, origin = 'https://api.test') {
  const requests = []
  const server = setupServer(
    http.all(`${origin}/*`, ({ request }) => {
      const { pathname, search } = new URL(request.url)
      requests.push(`${request.method} ${pathname}${search}`)
      const { json, headers, status } = routes[pathname + search] ?? routes[pathname] ?? { status: 404 }
      return HttpResponse.json(json, { headers, status })
    }),
  )
  server.listen({ onUnhandledRequest: 'error' })
  onTestFinished(() => server.close())
  return { origin, url: (path = '/') => `${origin}${path}`, log: () => requests }
}
