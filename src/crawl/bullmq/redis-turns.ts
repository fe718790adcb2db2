import type { Turns } from '../frontier.js'
import { TIMER_SLACK } from '../local-turns.js'

/** Runs a script on the hash of due times. */
type RunScript = (script: string, ...args: (string | number)[]) => Promise<unknown>

// The clock is Redis's own, since those of the workers may disagree.
const READ_TIMES = `
  local time = redis.call('TIME')
  local now = time[1] * 1000 + time[2] / 1000
  local due = tonumber(redis.call('HGET', KEYS[1], ARGV[1]) or 0)
  local duration = tonumber(ARGV[2])
  local function postpone(to) redis.call('HSET', KEYS[1], ARGV[1], string.format('%.3f', to)) end`

const CLAIM = `${READ_TIMES}
  if due > now then return math.ceil(due - now) end
  if duration > 0 then postpone((now - due < ${TIMER_SLACK} and due or now) + duration) end
  return 0`

const PAUSE = `${READ_TIMES}
  postpone(math.max(due, now + duration))`

/** Turns that all workers share. BullMQ's own limiter counts jobs, so it knows neither origins nor retries. */
export function redisTurns(run: RunScript): Turns {
  return {
    claim: async (origin, gap) => Number(await run(CLAIM, origin, gap)),
    pause: async (origin, duration) => void (await run(PAUSE, origin, duration)),
  }
}
