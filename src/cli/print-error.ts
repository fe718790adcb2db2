import type { Output } from './output.js'

export function printError(message: string, stderr: Output): void {
  const [headline, ...rest] = message.split('\n')
  stderr.line(['red', 'error:'], ` ${headline}`)
  for (const line of rest) stderr.line(line)
}
