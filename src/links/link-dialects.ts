import type { DialectName } from '../validator/options.js'
import { fromDraft03, fromDraft04 } from './template/early-syntax.js'

/** How the link descriptions of one draft are read. All that differs between drafts is in this table. */
export interface LinkDialect {
  /** Rewrites an `href` as an RFC 6570 template. */
  toTemplate(href: string): string
  /** What a relative `href` resolves against, if no `base` applies. */
  readonly relativeTo: 'document' | 'self'
  /** The instance that fills a `base`: the one at the link, or the one at the `base`. None: no `base`. */
  readonly baseFilledAt: 'link' | 'base' | undefined
  /** An href that is one plain variable takes any value as a URI reference, not only an absolute URL. */
  readonly soleVariableIsReference: boolean
  /** A variable without a value expands to nothing, rather than leaving the link without a target. */
  readonly missingIsEmpty: boolean
  /** Input fills the missing variables and the rest is the query; otherwise it goes by `hrefSchema`. */
  readonly inputFillsGaps: boolean
  /** A form that lists no properties has those of its schema. */
  readonly formsInherit: boolean
  /** Input that `hrefSchema` accepts by itself is valid, whatever the instance adds to it. */
  readonly judgesInputAlone: boolean
  /** `targetSchema` describes the answer to the link's own method, not only the target's representation. */
  readonly targetIsAnswer: boolean
  /** `anchor`, `anchorPointer`, `templatePointers`, `templateRequired` and `headerSchema` are read. */
  readonly hasPointers: boolean
  /** The names of a description's properties, by meaning; the first that is present counts. */
  readonly names: Readonly<
    Record<'rel' | 'body' | 'bodyProperties' | 'bodyType' | 'targetType', readonly string[]>
  >
}

const draft00: LinkDialect = {
  toTemplate: fromDraft03,
  relativeTo: 'document',
  baseFilledAt: undefined,
  soleVariableIsReference: true,
  missingIsEmpty: false,
  inputFillsGaps: true,
  formsInherit: true,
  judgesInputAlone: false,
  targetIsAnswer: true,
  hasPointers: false,
  names: {
    rel: ['rel', 'link'],
    body: ['schema'],
    bodyProperties: ['properties'],
    bodyType: ['enctype', 'encType'],
    targetType: ['mediaType'],
  },
}

const draft03: LinkDialect = { ...draft00, formsInherit: false }

const draft04: LinkDialect = {
  ...draft03,
  toTemplate: fromDraft04,
  relativeTo: 'self',
  baseFilledAt: 'base',
  names: { ...draft00.names, rel: ['rel'], bodyType: ['encType', 'enctype'] },
}

const draft06: LinkDialect = {
  ...draft04,
  toTemplate: (href) => href,
  relativeTo: 'document',
  soleVariableIsReference: false,
  inputFillsGaps: false,
  judgesInputAlone: true,
  targetIsAnswer: false,
  names: {
    ...draft04.names,
    body: ['submissionSchema'],
    bodyProperties: [],
    bodyType: ['submissionEncType'],
  },
}

const draft07: LinkDialect = {
  ...draft06,
  baseFilledAt: 'link',
  missingIsEmpty: true,
  judgesInputAlone: false,
  hasPointers: true,
  names: { ...draft06.names, bodyType: ['submissionMediaType'], targetType: ['targetMediaType'] },
}

export const LINK_DIALECTS: Readonly<Record<DialectName, LinkDialect>> = {
  'draft-00': draft00,
  'draft-01': draft00,
  'draft-02': draft00,
  'draft-03': draft03,
  'draft-04': draft04,
  'draft-06': draft06,
  'draft-07': draft07,
  '2019-09': draft07,
  '2020-12': draft07,
}
