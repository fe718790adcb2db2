import { isContainer } from '../../json/value.js'
import type { SchemaNode } from '../compile/schema-node.js'

/** The question whether one object is valid against one schema. */
interface Question {
  readonly node: SchemaNode
  readonly value: object
  verdict: boolean
  /** The questions that used this verdict, and must be asked again if it changes. */
  readers: Question[]
  /** It waits on the agenda. */
  due: boolean
  changes: number
}

/** A cycle through `not` or `oneOf` may have no consistent verdict. One that keeps changing is invalid. */
const MOST_CHANGES = 15
const TOO_DEEP = Symbol('too deep')

/**
 * Evaluates values that are cyclic, shared or deeper than the call stack. Each pair of object and schema is
 * one question, presumed valid while it is open and revised, with all who relied on it, when it is not.
 */
export class Solver {
  readonly #questions = new Map<SchemaNode, Map<object, Question>>()
  readonly #agenda: Question[] = []
  /** The questions on the call stack. */
  readonly #open: Question[] = []
  readonly #mostDepth: number
  #depth = 0

  constructor(mostDepth: number) {
    this.#mostDepth = mostDepth
  }

  test(node: SchemaNode, value: unknown, weight: number): boolean {
    if (!isContainer(value)) return node.test(value)
    const reader = this.#open.at(-1)
    const known = this.#questions.get(node)?.get(value)
    const question = known ?? this.#pose(node, value)
    if (reader === undefined) {
      if (known === undefined) this.#solve(question)
      return question.verdict
    }
    if (known === undefined) this.#ask(question, weight)
    if (question.readers.at(-1) !== reader) question.readers.push(reader)
    return question.verdict
  }

  #pose(node: SchemaNode, value: object): Question {
    const question: Question = { node, value, verdict: true, readers: [], due: false, changes: 0 }
    this.#questions.set(node, (this.#questions.get(node) ?? new Map<object, Question>()).set(value, question))
    return question
  }

  #solve(first: Question): void {
    for (let question: Question | undefined = first; question; question = this.#agenda.pop()) {
      question.due = false
      this.#depth = 0
      try {
        this.#ask(question, 0)
      } catch (thrown) {
        if (thrown !== TOO_DEEP) throw thrown
        // The innermost is asked first, on an empty stack; the others then find its answer ready.
        for (const open of this.#open.splice(0)) this.#schedule(open)
      }
    }
  }

  #ask(question: Question, weight: number): void {
    this.#open.push(question)
    this.#depth += weight
    if (this.#depth > this.#mostDepth) throw TOO_DEEP
    const verdict = question.node.test(question.value)
    this.#depth -= weight
    this.#open.pop()
    if (verdict === question.verdict || question.changes === MOST_CHANGES) return
    question.verdict = verdict
    question.changes++
    for (const reader of question.readers.splice(0)) this.#schedule(reader)
  }

  #schedule(question: Question): void {
    if (!question.due) this.#agenda.push(question)
    question.due = true
  }
}
