import { isObject, member, setMember } from './value.js'

/** RFC 7396. Neither argument is changed, and the result shares every part that it can with them. */
export function mergePatch(target: unknown, patch: unknown): unknown {
  if (!isObject(patch)) return patch
  const before = isObject(target) ? target : undefined
  const result: Record<string, unknown> = { ...before }
  let sameAsPatch = before === undefined
  for (const [name, change] of Object.entries(patch)) {
    if (change === null) delete result[name]
    else setMember(result, name, mergePatch(member(before, name), change))
    sameAsPatch &&= member(result, name) === change
  }
  return sameAsPatch ? patch : result
}
