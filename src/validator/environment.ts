import { invalidOption } from '../errors.js'
import { isObject } from '../json/value.js'
import { type ResolvedLimits, resolveLimits } from '../limits.js'
import type { BuiltInKeyword } from './compile/keyword-compiler.js'
import type { SchemaCompiler } from './compile/schema-compiler.js'
import type { Dialect } from './dialects/dialect.js'
import { dialectOfMetaSchema } from './dialects/meta-schema-uris.js'
import { DIALECTS } from './dialects/tables.js'
import { EvaluationGuard } from './evaluate/evaluation-guard.js'
import { OnDemand } from './on-demand.js'
import type { RegistryOptions } from './options.js'

/** The settings of one registry, and the parts that all its schemas share. */
export class Environment {
  readonly limits: ResolvedLimits
  readonly defaultDialect: Dialect | undefined
  readonly assertsFormats: boolean
  readonly guard: EvaluationGuard
  readonly formats = new OnDemand(() => import('typebox/format'))
  readonly metaSchemas = new OnDemand(() => import('./meta-schemas/index.js'))
  readonly reuse = new OnDemand(() => import('./compile/expand-reuse.js'))
  readonly customKeywords: ReadonlyMap<string, BuiltInKeyword>

  constructor(
    readonly compiler: SchemaCompiler,
    { dialect, formats = false, keywords = {}, limits }: RegistryOptions,
    guard?: EvaluationGuard,
  ) {
    if (dialect !== undefined && !Object.hasOwn(DIALECTS, dialect)) {
      throw invalidOption(
        `There is no dialect "${dialect}"`,
        `Choose from: ${Object.keys(DIALECTS).join(', ')}.`,
      )
    }
    for (const [name, keyword] of Object.entries(keywords)) {
      if (!isObject(keyword)) {
        throw invalidOption(`The keyword "${name}" must be an object such as { compile(value, context) {…} }`)
      }
    }
    this.limits = resolveLimits(limits)
    this.defaultDialect = dialect && DIALECTS[dialect]
    this.assertsFormats = formats
    this.guard = guard ?? new EvaluationGuard(this.limits.maxSteps)
    this.customKeywords = new Map(Object.entries(keywords))
  }

  keyword(dialect: Dialect, name: string): BuiltInKeyword | undefined {
    if (this.customKeywords.size === 0) return dialect.keywords.get(name)
    return this.customKeywords.get(name) ?? dialect.keywords.get(name)
  }

  knowsMetaSchema(uri: string): boolean {
    return /schema#?$/.test(uri) && dialectOfMetaSchema(uri) !== undefined
  }
}
