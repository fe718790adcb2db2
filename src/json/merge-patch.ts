import { isObject, member, setMember } from './value.js'

/** RFC 7396. Neither argument is changed, and the result shares every part that it can with them. */
export function mergePatch(target: unknown, patch: unknown): unknown {
  if (!isObject(patch)) return patch
  const result: Record<string, unknown> = isObject(target) ? { ...target } : {}
  let sameAsPatch = !isObject(target)
  for (const [name, change] of Object.entries(patch)) {
    if (change === null) delete result[name]
    else setMember(result, name, mergePatch(member(target, name), change))
    sameAsPatch &&= member(result, name) === change
  }
  return sameAsPatch ? patch : result
}
