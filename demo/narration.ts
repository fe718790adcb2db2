import type { Middleware, Resource } from 'hypernav'

const LABEL_WIDTH = 9

export function heading(text: string): void {
  console.log(`\n${text}`)
}

export function say(label: string, text: unknown): void {
  const indented = String(text).replaceAll('\n', `\n  ${' '.repeat(LABEL_WIDTH)}`)
  console.log(`  ${label.padEnd(LABEL_WIDTH)}${indented}`)
}

export function show({ url, schemas, fromCache, data }: Resource): void {
  say('schema', schemas.join(', '))
  say(fromCache ? 'cached' : 'got', `${url} ${JSON.stringify(data)}`)
}

export const logRequests: Middleware = async (request, next) => {
  const response = await next(request)
  const { pathname, search } = new URL(request.url)
  say('request', `${request.method} ${pathname}${search} -> ${response.status}`)
  return response
}

/** Runs a step that is meant to fail, and shows how. */
export async function expectError(
  kind: new (...parts: never[]) => Error,
  step: Promise<unknown>,
): Promise<void> {
  const error = await step.then(
    () => new Error('The step did not fail'),
    (thrown: unknown) => thrown,
  )
  if (!(error instanceof kind)) throw error
  say('caught', `${error.name}: ${error.message}`)
}
