import type { LinkDescription } from '../links/link-description.js'
import { type Shape, shapeOfLinkSchema } from '../model/shape.js'
import { ANY_JSON, NULL, OBJECT } from '../validator/json-types.js'
import { DataTypes, SCALARS } from './data-types.js'
import { isFullLink, makesReferences } from './stubs.js'
import { intersection, type Type, UNKNOWN, union } from './syntax.js'
import { joinedName } from './unique-names.js'

/** Writes the types of data as `graph()` gives it, with each reference replaced by its target. */
export class JoinedTypes extends DataTypes {
  readonly #referring = this.context.schemas.leadingTo(makesReferences)

  /** Whether an instance may have references inside, and so has another type in a graph. */
  differs(shape: Shape): boolean {
    return this.#referring.has(shape) && shape.members.some((member) => this.#referring.has(member.shape))
  }

  protected override nameFor(shape: Shape, name: string): string {
    return this.differs(shape) ? joinedName(name) : name
  }

  /** A target that replaces an object is held to the schema of its place. One that replaces a scalar is not. */
  protected override member(shape: Shape): Type {
    const links = applicableLinks(shape).filter(isFullLink)
    const targets = links.map(({ targetSchema }) => shapeOfLinkSchema(targetSchema))
    const target = union(targets.map((each) => (each ? this.of(each) : UNKNOWN)))
    const isAlways = links.length > 0 && links.every((link) => alwaysRefers(link, shape))
    if (shape.types === OBJECT && isAlways) return intersection([target, this.of(shape)])
    const scalars = shape.types & SCALARS & ~NULL
    if (scalars === 0) return this.of(shape)
    return union([target, this.of(shape, isAlways ? ANY_JSON & ~scalars : ANY_JSON)])
  }
}

function applicableLinks({ applicable }: Shape): LinkDescription[] {
  return applicable.flatMap(({ ownLinks }) => ownLinks.descriptions)
}

/** Whether a `full` link makes every value of a schema, null apart, a reference to something else. */
function alwaysRefers(link: LinkDescription, shape: Shape): boolean {
  if (!shape.links.includes(link)) return false
  if (shape.types !== OBJECT) return !mayLeadToParent(link)
  const hasSelf = applicableLinks(shape).some(({ relKey }) => relKey === 'self')
  return !hasSelf && link.href.variables.every(({ name }) => shape.required.has(name))
}

/** A scalar whose `full` link leads to the object that it is in, as an id's does, is not replaced. */
function mayLeadToParent(link: LinkDescription): boolean {
  const target = shapeOfLinkSchema(link.targetSchema)
  return target === undefined || target.members.some(({ shape }) => applicableLinks(shape).includes(link))
}
