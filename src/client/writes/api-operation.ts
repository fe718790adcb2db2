import { AttachedLink } from '../../links/attached-link.js'
import { LinkContext } from '../../links/link-context.js'
import { InstanceLocation } from '../../validator/evaluate/instance-location.js'
import type { ApiStore } from '../api/api-store.js'
import type { Destination } from './destination.js'

/** A write that no link describes, as to a URL, gets the link of the API's operation if there is only one for it. */
export async function withApiOperation(
  destination: Destination,
  apis: ApiStore,
  signal: AbortSignal | undefined,
): Promise<Destination> {
  const { target, method } = destination
  const { trail, url, link } = target
  const isDescribed =
    link?.method === method && (link.description.definedIn ?? link.description.form) !== undefined
  if (isDescribed || !apis.has(trail.api)) return destination
  const found = (await apis.get(trail.api, signal))?.find(method, url, trail.api && trail.start) ?? []
  const [description, other] = new Set(found.map(({ match }) => match.endpoint.operation.link))
  if (description === undefined || other !== undefined) return destination
  const described = new AttachedLink(
    description,
    new InstanceLocation(undefined),
    undefined,
    new LinkContext(url),
  )
  return { ...destination, target: { ...target, link: described } }
}
