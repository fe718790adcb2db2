import { isContainer } from '../../json/value.js'
import type { SchemaNode } from '../compile/schema-node.js'

/** The question whether one value is valid against one schema. */
interface Question {
  readonly node: SchemaNode
  readonly value: unknown
  verdict: boolean
  /** The questions that used this verdict, and must be asked again if it changes. */
  readers: Question[]
  /** It is on an agenda. */
  due: boolean
  timesAsked: number
  changes: number
}

/** A new question, then the revisions that its answer brings about. One stays listed while it is open. */
interface Agenda {
  urgent: Question[]
  /** Questions that are unlikely to change. Asked last, so that one which reads many others is asked again only once. */
  readonly deferred: Question[]
}

/** A cycle through `not` or `oneOf` may have no consistent verdict. After this many changes the last one stands. */
const MAX_CHANGES = 15
/** A scalar's verdict is worth remembering only if more subschemas than this apply to it. */
const FEW_SUBSCHEMAS = 200
const TOO_DEEP = Symbol('too deep')

/**
 * Evaluates values that are cyclic, shared or deeper than the call stack. Each pair of object and schema is
 * one question, presumed valid until it is answered. If it turns out invalid, the questions that read the
 * presumption are asked again. That is done before the answer is returned: otherwise a `not` or `oneOf` could
 * act on the wrong presumption and mark a cycle invalid, which no later revision would undo.
 */
export class FixpointSolver {
  readonly #questions = new Map<SchemaNode, Map<unknown, Question>>()
  /** Innermost last. They hold all unfinished work, so the call stack can be abandoned at any time. */
  readonly #agendas: Agenda[] = []
  readonly #maxDepth: number
  #asking: Question | undefined
  #depth = 0

  constructor(maxDepth: number) {
    this.#maxDepth = maxDepth
  }

  test(node: SchemaNode, value: unknown, weight: number): boolean {
    if (!isContainer(value) && node.inPlaceSize <= FEW_SUBSCHEMAS) return node.test(value)
    const reader = this.#asking
    let question = this.#questions.get(node)?.get(value)
    if (question === undefined) {
      question = this.#pose(node, value)
      if (reader === undefined) this.#solve()
      else this.#finishInnermost(weight)
    }
    if (reader !== undefined && question.readers.at(-1) !== reader) question.readers.push(reader)
    return question.verdict
  }

  #pose(node: SchemaNode, value: unknown): Question {
    const question: Question = {
      node,
      value,
      verdict: true,
      readers: [],
      due: true,
      timesAsked: 0,
      changes: 0,
    }
    this.#questions.set(
      node,
      (this.#questions.get(node) ?? new Map<unknown, Question>()).set(value, question),
    )
    this.#agendas.push({ urgent: [question], deferred: [] })
    return question
  }

  #solve(): void {
    while (this.#agendas.length > 0) {
      try {
        this.#finishInnermost(0)
      } catch (thrown) {
        if (thrown !== TOO_DEEP) throw thrown
        // The innermost is asked first, on an empty stack; the others then find its answer ready.
        this.#asking = undefined
        this.#depth = 0
      }
    }
  }

  #finishInnermost(weight: number): void {
    const agenda = this.#agendas.at(-1)
    if (agenda === undefined) return
    const outer = this.#asking
    this.#depth += weight
    if (this.#depth > this.#maxDepth) throw TOO_DEEP
    for (let question = nextOn(agenda); question !== undefined; question = nextOn(agenda)) {
      this.#asking = question
      record(agenda, question, question.node.test(question.value))
    }
    this.#agendas.pop()
    this.#depth -= weight
    this.#asking = outer
  }
}

function nextOn(agenda: Agenda): Question | undefined {
  if (agenda.urgent.length === 0 && agenda.deferred.length > 0) agenda.urgent = agenda.deferred.splice(0)
  return agenda.urgent.at(-1)
}

/** Takes an answered question off its agenda, and puts on those that relied on another answer. */
function record(agenda: Agenda, question: Question, verdict: boolean): void {
  agenda.urgent.pop()
  question.due = false
  question.timesAsked++
  if (verdict === question.verdict || question.changes === MAX_CHANGES) return
  question.verdict = verdict
  question.changes++
  for (const reader of question.readers.splice(0)) {
    if (reader.due) continue
    reader.due = true
    const list = reader.verdict && reader.timesAsked === 1 ? agenda.urgent : agenda.deferred
    list.push(reader)
  }
}
