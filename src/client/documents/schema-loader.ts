import { type Issue, oneLine, ParseError, SchemaError } from '../../errors.js'
import type { Source } from '../../http/messages.js'
import { redactUrl } from '../../redact.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { kindOfOtherDocument } from '../../validator/documents/other-documents.js'
import type { Application } from '../../validator/evaluate/traversal.js'
import type { NamedSchema } from '../schemas/named-schemas.js'
import { pendingValuesOf } from '../schemas/pending-values.js'
import type { SchemaStore } from '../schemas/schema-store.js'
import type { ClientSettings } from '../settings.js'
import type { Expectation } from './expectation.js'

/** Loads the schemas of one response. It throws for one that fails, or notes it and gives undefined. */
export class SchemaLoader {
  readonly errors: Issue[] = []
  readonly warnings: Issue[] = []
  /** A schema that was given out has changed since, so the evaluation has to start again. */
  isOutdated = false
  readonly #store: SchemaStore
  readonly #settings: ClientSettings
  readonly #source: Source
  readonly #signal: AbortSignal | undefined

  constructor(store: SchemaStore, settings: ClientSettings, source: Source, signal: AbortSignal | undefined) {
    this.#store = store
    this.#settings = settings
    this.#source = source
    this.#signal = signal
  }

  async named({ uri, by }: NamedSchema): Promise<SchemaNode | undefined> {
    const mayBeDocs = by === 'describedby' || by === 'profile'
    try {
      if (!mayBeDocs || !this.#store.isNotJson(uri)) {
        return await this.#store.get(uri, this.#source, this.#signal)
      }
    } catch (error) {
      if (!mayBeDocs || !isNotJsonError(error, uri)) return this.#note(error, by === 'profile')
    }
    const location = redactUrl(uri)
    this.warnings.push(schemaIssue(location, `${location} is not JSON, so it is not read as a schema`))
    return undefined
  }

  /** A `describedby` link may lead to another kind of description, such as an OpenAPI or AsyncAPI document. */
  ifSchema(node: SchemaNode | undefined): SchemaNode | undefined {
    const kind = node?.memo(otherKindOf)
    if (node === undefined || !kind) return node
    const location = redactUrl(node.location.uri)
    this.warnings.push(schemaIssue(location, `${location} is ${kind}, so it is not read as a schema`))
    return undefined
  }

  expected(expectation: Expectation): Promise<SchemaNode | undefined> {
    return expectation.load(this.#store, this.#signal).catch((error) => this.#note(error, false))
  }

  /** Loads the deferred schemas that these values need. Usually there are none, and then it gives no promise. */
  loadReached(applications: readonly Application[]): Promise<void> | undefined {
    const pending = pendingValuesOf(applications, this.#settings)
    return (
      pending &&
      this.#store.loadReached(pending, this.#signal).then((missing) => {
        if (missing === undefined) this.isOutdated = true
        else for (const error of missing.errors) this.#note(error, missing.areHarmless)
      })
    )
  }

  #note(error: unknown, isHarmless: boolean): undefined {
    if (!(error instanceof SchemaError) || (!isHarmless && this.#settings.validation !== 'report'))
      throw error
    const issues = isHarmless ? this.warnings : this.errors
    issues.push(schemaIssue(error.schemaLocation, oneLine(error)))
  }
}

const otherKindOf = ({ location }: SchemaNode): string => kindOfOtherDocument(location) ?? ''

/** Whether it is the named document itself that is not JSON, rather than one that it refers to. */
function isNotJsonError(error: unknown, uri: string): boolean {
  if (!(error instanceof SchemaError) || error.schemaLocation !== redactUrl(uri)) return false
  return error.cause instanceof ParseError && error.cause.code === 'not-json'
}

function schemaIssue(schemaLocation: string, message: string): Issue {
  return { instanceLocation: '', schemaLocation, keyword: 'schema', message }
}
