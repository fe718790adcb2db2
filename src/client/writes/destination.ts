import { LinkError } from '../../errors.js'
import type { HeaderMap } from '../../http/messages.js'
import { fragmentOf, withoutFragment } from '../../json/uri.js'
import type { AttachedLink } from '../../links/attached-link.js'
import { isBodySource } from '../../links/link-source.js'
import type { Address } from '../navigation/address.js'
import { type Call, onTheWay } from '../navigation/call.js'
import { asResource, type Navigator } from '../navigation/navigator.js'
import { declares, followableLinks, type Intent } from '../navigation/select-link.js'
import type { Snapshot } from '../navigation/snapshot.js'
import type { Target } from '../navigation/target.js'
import type { Selector } from '../resource.js'
import { submitMethod } from './submit-method.js'

export type WriteIntent = Exclude<Intent, 'GET' | 'any'>

/** Where a write goes and how, with what is known of the resource there. */
export interface Destination {
  readonly target: Target
  readonly method: string
  /** The resource that has the link, or that is written itself. */
  readonly resource: Snapshot | undefined
  /** The write is to `resource` itself. */
  readonly isItself: boolean
  /** The caller has seen `resource`, so the write must fail if that has changed since. */
  readonly isConditional: boolean
}

export async function destinationOf(
  navigator: Navigator,
  address: Address,
  intent: WriteIntent,
  call: Call,
): Promise<Destination> {
  const methodFor = ({ link }: Target, selector?: Selector): string =>
    intent === 'submit' ? submitMethod(link, selector) : intent
  if (address.kind !== 'resource' && address.kind !== 'at') {
    const { target, owner } = await navigator.locate(address, intent, call)
    const step = address.kind === 'follow' ? address : undefined
    return {
      target: wholeDocument(target),
      method: methodFor(target, step?.selector),
      resource: owner !== undefined && 'evaluated' in owner ? owner : undefined,
      isItself: target.link?.description.relKey === 'self',
      isConditional: step?.from.kind === 'resource',
    }
  }
  const resource = asResource(await navigator.reach(address, onTheWay(call)))
  const known = { resource, isItself: true, isConditional: address.kind === 'resource' }
  if (isAtItsUrl(resource)) {
    const { url, trail, response } = resource
    const target = { url, trail, from: response.source, link: ownLink(resource, intent) }
    return { ...known, target, method: methodFor(target) }
  }
  // A part of a document, or the answer to a POST, has no URL of its own but that of its self link.
  if (followableLinks(resource, 'self').length === 0) throw onlyAPart(resource.name)
  const target = wholeDocument(
    await navigator.follow(resource, { selector: 'self', input: undefined }, intent, call),
  )
  return { ...known, target, method: methodFor(target) }
}

/** The headers with which the resource that is written was read, if it was. */
export function currentHeaders({ resource, target }: Destination): HeaderMap | undefined {
  return resource?.url === withoutFragment(target.url) && isAtItsUrl(resource)
    ? resource.response.headers
    : undefined
}

/** Whether a resource is the whole of what is at its URL. */
function isAtItsUrl({ pointer, url, response }: Snapshot): boolean {
  return pointer === '' && (response.method !== 'POST' || url !== response.url)
}

/** The link that describes this write to the resource's own URL: the only one for that method, or `self`. */
function ownLink(resource: Snapshot, intent: WriteIntent): AttachedLink | undefined {
  const leadsHere = (link: AttachedLink): boolean => link.attempt('write') === resource.url
  // A form in the body has fields and a media type of its own, so it is used only by name.
  const links = resource.links().filter(({ source }) => !isBodySource(source))
  const [only, second] = links.filter((link) => declares(link, intent) && leadsHere(link))
  if (only !== undefined && second === undefined) return only
  return links.find((link) => link.description.relKey === 'self' && link.method === 'GET' && leadsHere(link))
}

function wholeDocument(target: Target): Target {
  if (fragmentOf(target.url) !== '') throw onlyAPart(target.url)
  return target
}

function onlyAPart(name: string): LinkError {
  return new LinkError('link-unusable', `${name} has no URL of its own to write to`, {
    url: name,
    advice: 'Write the whole document, or give this part a "self" link.',
  })
}
