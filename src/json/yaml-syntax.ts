import type { CST, Document, ParsedNode } from 'yaml'
import { ParseError } from '../errors.js'
import { describePosition, type ParseOptions, tooDeep } from './parse-errors.js'

export type YamlLibrary = typeof import('yaml')

/** The library holds up to 400 bytes for each token, so a body of the allowed size could exhaust the heap. */
const MAX_TOKENS = 4_000_000

export function yamlError(text: string, offset: number, fault: string, source: string): ParseError {
  const summary = `${source} cannot be read as YAML: ${fault} at ${describePosition(text, offset)}`
  return new ParseError('invalid-yaml', summary, { url: source })
}

/** The syntax tree of the one document in a text. Its scalars are all strings, and its aliases unresolved. */
export function syntaxTree(yaml: YamlLibrary, text: string, options: ParseOptions): ParsedNode {
  const { source } = options
  const fail = (offset: number, message: string): never => {
    // What follows a colon is quoted from the text, which may hold secrets.
    const fault = message.replace(/: .*/s, '').replace(/^[A-Z](?=[a-z ])/, (first) => first.toLowerCase())
    throw yamlError(text, offset, fault, source)
  }
  let root: ParsedNode | undefined
  for (const { contents, errors, range } of documentsIn(yaml, text, options)) {
    const [error] = errors
    if (error?.code === 'RESOURCE_EXHAUSTION') throw tooDeep(options)
    if (error !== undefined) fail(error.pos[0], error.message)
    // A "---" with nothing after it is no document.
    if (contents === null || contents.range[0] === contents.range[1]) continue
    if (root !== undefined) fail(range[0], 'a file may hold one document, but a second starts')
    root = contents
  }
  if (root === undefined) throw new ParseError('not-json', `${source} is empty`, { url: source })
  return root
}

function documentsIn(yaml: YamlLibrary, text: string, options: ParseOptions): Iterable<Document.Parsed> {
  const composer = new yaml.Composer({
    schema: 'failsafe',
    resolveKnownTags: false,
    merge: false,
    uniqueKeys: false,
  })
  // The library would keep an Error for every fault, and a text can have millions. Only the first is reported.
  const record: unknown = Reflect.get(composer, 'onError')
  let hasFailed = false
  Reflect.set(composer, 'onError', (place: unknown, code: unknown, message: unknown, isWarning = false) => {
    if (hasFailed || isWarning || typeof record !== 'function') return
    hasFailed = true
    record(place, code, message)
  })
  return composer.compose(tokensIn(yaml, text, options), true, text.length)
}

function* tokensIn(yaml: YamlLibrary, text: string, options: ParseOptions): Generator<CST.Token> {
  const parser = new yaml.Parser()
  let count = 0
  // YAML takes a lone carriage return for a line break, and the library does not.
  for (const lexeme of new yaml.Lexer().lex(text.replace(/\r(?!\n)/g, '\n'))) {
    for (const token of parser.next(lexeme)) {
      yield token
      if (token.type === 'error') return
    }
    // Beside the open containers, the stack has the document and a scalar.
    if (parser.stack.length > options.maxDepth + 2) throw tooDeep(options)
    if (++count > MAX_TOKENS) {
      const fault = `it is too large and must be converted to JSON: it passes ${MAX_TOKENS} tokens`
      throw yamlError(text, parser.offset, fault, options.source)
    }
  }
  yield* parser.end()
}
