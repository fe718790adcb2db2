import { essenceOf, isJsonMediaType } from '../../http/media-type.js'
import { isContainer, isString } from '../../json/value.js'
import type { Answer, MediaContent } from '../../links/answers.js'
import type { Contract, LinkDescription } from '../../links/link-description.js'
import { literalIn } from '../../model/text-values.js'

/** The answers of an operation that has worked. Those with a body come first; 304 is only for conditions. */
export function successesOf({ answers }: Contract): Answer<LinkDescription>[] {
  const kinds = [/^2/, /^3(?!04)/, /^default$/].map((kind) =>
    answers.filter(({ status }) => kind.test(status)),
  )
  const found = kinds.find(({ length }) => length > 0) ?? []
  return found.sort((one, other) => Number(other.contents.length > 0) - Number(one.contents.length > 0))
}

/** Generators write the range of all types where they mean JSON. */
export function takesJson(mediaType: string): boolean {
  const essence = essenceOf(mediaType)
  return isJsonMediaType(essence) || essence === '*/*' || essence === 'application/*'
}

/** The example of a body. That of a JSON body is often written as text. */
export async function exampleOf({ mediaType, loadExample }: MediaContent): Promise<unknown> {
  const example = await loadExample?.()
  const parsed = isString(example) && takesJson(mediaType) ? literalIn(example) : undefined
  return isContainer(parsed) ? parsed : example
}
