import { EventEmitter, once } from 'node:events'
import { onTestFinished, vi } from 'vitest'
import { HttpClient } from '../../src/http/http-client.js'
import { resolver, serve } from '../support/server.js'

/** A loopback server, and a client that trusts it, retries without delay and asks no name server. */
export async function connect(routes, options = {}) {
  const server = await serve(routes)
  const client = clientWith({ baseUrl: server.origin, ...options })
  const send = (method, path, rest = {}) => client.send({ method, url: server.url(path), ...rest })
  const get = (path = '/', rest = {}) => send('GET', path, rest)
  const read = async (path = '/', rest = {}) => (await get(path, rest)).body.json()
  return { server, client, send, get, read }
}

export function clientWith(options) {
  const client = new HttpClient({ retry: { delay: 0 }, lookup: resolver(), ...options })
  onTestFinished(() => client.close())
  return client
}

/** Stops the calendar, though not the timers, and gives a function that moves it on. */
export function stopClock() {
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => void vi.useRealTimers())
  return (seconds) => vi.setSystemTime(Date.now() + seconds * 1000)
}

/** A handler that answers 1, 2, 3 and so on. */
export function counting(headers = { 'cache-control': 'max-age=60' }, status = 200) {
  let count = 0
  return () => ({ status, headers, json: ++count })
}

/** A handler that holds its reply back until `release` is called. */
export function held(reply) {
  const events = new EventEmitter()
  const [arrived, released, closed] = ['arrive', 'release', 'close'].map((name) => once(events, name))
  const handler = (_, response) => {
    response.on('close', () => events.emit('close'))
    events.emit('arrive')
    return released.then(() => reply)
  }
  return { handler, arrived, closed, release: () => events.emit('release') }
}

export const reset = (_, response) => void response.destroy()
export const stall = () => undefined
export const redirect = (status, location, headers = {}) => ({ status, headers: { location, ...headers } })

/** The error with which a promise rejects. */
export const failure = (promise) =>
  promise.then(
    () => Promise.reject(new Error('It did not fail')),
    (error) => error,
  )
