export type { Joined, WithoutInstance } from './description.js'
export type { Checked, InputFor, Selected, TargetOf } from './links.js'
export type { ItemOf, PageOf, PartOf } from './parts.js'
export type { AnswerTo, BodyOf, Replacement, SubmitArguments, WriteOf } from './writes.js'
