import { asArray, isArray, isContainer, isObject, isString, type JsonObject } from '../json/value.js'
import { isSecretName } from '../redact.js'
import type { SecretWords } from './secret-words.js'

const LONGEST_MESSAGE = 300
const MOST_MESSAGES = 10
const DEEPEST = 6

/** Members that hold a message, in the order in which they are quoted. Of each list, the first counts. */
const MESSAGE_NAMES = [
  ['title', 'hydra:title', 'error'],
  [
    'detail',
    'message',
    'Message',
    'msg',
    'error_description',
    'hydra:description',
    'description',
    'defaultMessage',
    'diagnostics',
    'reason',
  ],
]
/** Members that say which field a message is about. */
const FIELD_NAMES = ['field', 'propertyPath', 'pointer', 'parameter', 'param', 'loc', 'instancePath']
/** Members that hold messages by the names of their fields. */
const BY_FIELD = /errors$|^(?:params|fields)$/i
/** Members that hold further messages. */
const HOLDS_MESSAGES = /error|^(?:details?|messages?|invalid[-_]?params|violations|issues?)$|ExtendedInfo$/i
/** Members that say nothing to the caller, or repeat what was sent. */
const NOT_QUOTED =
  /^(?:@(?!Message)|_)|stack|trace|^(?:links|meta|jsonapi|source|input|ctx|request|headers|body|rejectedValue|codes|arguments)$/i

/** What an error's body says went wrong, on one line, with the message for each field. */
export function explanationIn(body: unknown, secrets: SecretWords): string | undefined {
  const messages = [...new Set(messagesIn(body, '', 0, true))]
  const shown = messages.slice(0, MOST_MESSAGES).map((text) => {
    const line = secrets.censor(text).trim().replace(/\s+/g, ' ')
    return line.length > LONGEST_MESSAGE ? `${line.slice(0, LONGEST_MESSAGE)}…` : line
  })
  if (messages.length > shown.length) shown.push(`and ${messages.length - shown.length} more`)
  return shown.join('; ') || undefined
}

/** `isErrors` says that the value is known to consist of messages, and is not just some data beside them. */
function messagesIn(value: unknown, field: string, depth: number, isErrors: boolean): string[] {
  if (depth > DEEPEST) return []
  if (isString(value)) return isErrors && value.trim() !== '' ? [labelled(field, value)] : []
  if (isArray(value)) return value.flatMap((each) => messagesIn(each, field, depth + 1, isErrors))
  if (!isObject(value)) return []
  const own = isErrors ? messageOf(value) : undefined
  const inside = Object.entries(value).flatMap(([name, member]) => {
    // An object without a message of its own is taken for messages by field, as Django REST framework writes them.
    const isField = isErrors && own === undefined && !isCodeOrSecret(name, member)
    if (NOT_QUOTED.test(name) && !(isField && isSentences(member))) return []
    if (isObject(member) && BY_FIELD.test(name)) {
      return Object.entries(member).flatMap(([key, each]) =>
        messagesIn(each, pathOf(field, key), depth + 2, true),
      )
    }
    if (isContainer(member) && HOLDS_MESSAGES.test(name)) return messagesIn(member, field, depth + 1, true)
    return messagesIn(member, isField ? pathOf(field, name) : field, depth + 1, isField)
  })
  return own === undefined ? inside : [labelled(fieldOf(value) || field, own), ...inside]
}

function messageOf(object: JsonObject): string | undefined {
  const parts = MESSAGE_NAMES.flatMap((names) => names.map((name) => object[name]).find(isString) ?? [])
  // GitHub has only a code for each field.
  if (parts.length === 0 && fieldOf(object) !== '' && isString(object.code)) return object.code
  return [...new Set(parts)].join(': ') || undefined
}

function fieldOf(object: JsonObject): string {
  const holder = isObject(object.source) ? object.source : object
  const names = 'reason' in holder ? [...FIELD_NAMES, 'name'] : FIELD_NAMES
  const field = names.map((name) => holder[name]).find(Boolean)
  return asArray(field)
    .filter((each) => !isContainer(each))
    .join('.')
}

/** A single word is a code or a value and no message, and under a secret's name any bare text may be the secret. */
function isCodeOrSecret(name: string, member: unknown): boolean {
  return isString(member) && (!/\s/.test(member) || isSecretName(name))
}

/** Lists of sentences are the messages of a field, even of one called `body` or `trace`. A stack's lines are none. */
function isSentences(value: unknown): boolean {
  if (isObject(value)) return Object.values(value).every(isSentences)
  return (
    isArray(value) &&
    value.every((each) => isString(each) && /\s/.test(each) && !/^\s*at |[/\\]|:\d/.test(each))
  )
}

function pathOf(outer: string, name: string): string {
  return outer === '' ? name : `${outer}.${name}`
}

function labelled(field: string, message: string): string {
  return field === '' ? message : `${field}: ${message}`
}
