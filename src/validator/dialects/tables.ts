import type { DialectName } from '../options.js'
import { type Dialect, revise } from './dialect.js'
import {
  annotations,
  draft00,
  draft01,
  draft02,
  draft03,
  draft04,
  draft06,
  draft07,
} from './numbered-drafts.js'
import { draft2019, draft2020 } from './vocabulary-drafts.js'

export const DIALECTS: Readonly<Record<DialectName, Dialect>> = {
  'draft-00': draft00,
  'draft-01': draft01,
  'draft-02': draft02,
  'draft-03': draft03,
  'draft-04': draft04,
  'draft-06': draft06,
  'draft-07': draft07,
  '2019-09': draft2019,
  '2020-12': draft2020,
}

/** Heroku's and DatoCMS's dialect. `strictProperties` asserts nothing: real responses omit properties. */
export const INTERAGENT = revise(draft04, {
  metaSchema: 'http://interagent.github.io/interagent-hyper-schema',
  selfIsApiRoot: true,
  keptBesideRef: 'links',
  add: annotations('strictProperties example stability'),
})
