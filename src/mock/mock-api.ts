import type { HttpHandler } from 'msw'
import { HypernavError } from '../errors.js'
import { escapeRegExp } from '../json/escape-regexp.js'
import { bodyOf } from './answers/input.js'
import type { MockOptions } from './options.js'
import { MockService } from './service.js'

/** A request that the mock has answered. */
export interface RecordedRequest {
  readonly method: string
  readonly url: string
  readonly headers: Headers
  /** Parsed if it is JSON or a form, else text; undefined if there was none. */
  readonly body: unknown
  /** The status of the answer. */
  readonly status: number
}

/** A mock of one API. */
export interface MockApi {
  /** For msw's `setupServer` or `setupWorker`. They answer every request below `baseUrl`. */
  readonly handlers: HttpHandler[]
  /** What was asked, oldest first. Requests for the schemas are left out. */
  readonly requests: readonly RecordedRequest[]
  /** Undoes every write, and empties `requests`. */
  reset(): void
}

/**
 * Mocks the API that a hyper-schema or an OpenAPI document describes. `schema` is a document, or the URI of one in `schemas`.
 *
 * @example
 * const api = await mockApi(schema, { baseUrl: 'https://shop.example' })
 * setupServer(...api.handlers).listen()
 */
export async function mockApi(schema: unknown, options: MockOptions): Promise<MockApi> {
  const { http } = await importMsw()
  const service = await MockService.create(schema, options)
  const requests: RecordedRequest[] = []
  const belowBase = new RegExp(`^${escapeRegExp(service.baseUrl)}(?:/|$)`)
  const handler = http.all(belowBase, async ({ request }) => {
    const { method, url, headers } = request
    const response = await service.answer(request.clone())
    if (!service.isSchema(url)) {
      const body = await bodyOf(request.clone()).catch(() => request.clone().text())
      requests.push({ method, url, headers, body, status: response.status })
    }
    return response
  })
  return {
    handlers: [handler],
    requests,
    reset(): void {
      service.reset()
      requests.length = 0
    },
  }
}

async function importMsw(): Promise<typeof import('msw')> {
  try {
    return await import('msw')
  } catch (cause) {
    throw new HypernavError('missing-dependency', 'mockApi needs the package msw, which cannot be loaded', {
      advice:
        'Install it with `npm install --save-dev msw@2`. The command `hypernav mock` works without it.\n' +
        'In Jest it also needs a transform: see "With Jest" in docs/mocking.md of the hypernav package.',
      cause,
    })
  }
}
