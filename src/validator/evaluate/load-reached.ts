import { SchemaError } from '../../errors.js'
import { memoize } from '../../json/memoize.js'
import { deferredIn, resume } from '../compile/resume.js'
import type { SchemaCompiler } from '../compile/schema-compiler.js'
import type { SchemaNode } from '../compile/schema-node.js'
import { untilDone } from '../on-demand.js'
import { FaultFinder } from './faults.js'
import { type Application, Traversal, type Visitor } from './traversal.js'

/** Values that are about to be evaluated, each with its schema. */
export interface PendingValues {
  readonly applications: readonly Application[]
  /** Whether every subschema that applies is needed, as for its links, and not only those that decide the verdict. */
  needsAll(root: SchemaNode): boolean
  readonly isGraph?: boolean
}

/** The schemas that the values reach and that cannot be had. */
export interface MissingSchemas {
  readonly errors: readonly SchemaError[]
  /** The values pass whether those schemas accept them or not. */
  readonly areHarmless: boolean
}

/** The deferred nodes that evaluating the values would come to, and whether they pass if those give `presumed`. */
export function probe(pending: PendingValues, presumed = true): { reached: Set<SchemaNode>; valid: boolean } {
  const reached = new Set<SchemaNode>()
  const applications = pending.applications.filter(({ node }) => deferredIn(node).length > 0)
  const [first] = applications
  if (first === undefined) return { reached, valid: true }
  const { guard, limits } = first.node.environment
  const evaluate = (): boolean => {
    const faults = new FaultFinder().find(applications, limits.maxErrors + 1)
    const traversal = new Traversal(TOWARD_DEFERRED, guard)
    for (const { node, place } of applications)
      if (pending.needsAll(node)) traversal.run(node, place, undefined)
    return faults.length === 0
  }
  const valid = guard.deferred.watch(reached, presumed, () => guard.run(evaluate, undefined, pending.isGraph))
  return { reached, valid }
}

const TOWARD_DEFERRED: Visitor = {
  wants: (node) => node.dependents !== undefined,
  enter: () => undefined,
  unmatched: (candidates) => candidates,
}

/** Loads and compiles what the values reach, round by round, until evaluating them comes to nothing new. */
export async function loadReached(pending: PendingValues): Promise<MissingSchemas> {
  const resolverOf = memoize((compiler: SchemaCompiler) => compiler.resolver())
  const failures = new Map<SchemaNode, SchemaError>()
  const tryToResume = (node: SchemaNode): Promise<void> =>
    untilDone(() => resume(node, resolverOf(node.compiler))).catch((error: unknown) => {
      if (!(error instanceof SchemaError)) throw error
      failures.set(node, error)
    })
  for (;;) {
    // A missing branch that is presumed to pass would hide the branches after it.
    const probes = failures.size === 0 ? [probe(pending)] : [probe(pending), probe(pending, false)]
    const reached = [...new Set(probes.flatMap((each) => [...each.reached]))]
    const untried = reached.filter((node) => !failures.has(node))
    if (untried.length === 0) {
      const errors = reached.flatMap((node) => failures.get(node) ?? [])
      return { errors, areHarmless: probes.every(({ valid }) => valid) }
    }
    await Promise.all(untried.map(tryToResume))
  }
}
