import { percentDecode } from '../../json/pointer.js'
import { fragmentOf } from '../../json/uri.js'
import { isString } from '../../json/value.js'
import type { BuiltInKeyword, KeywordCompiler } from '../compile/keyword-compiler.js'
import type { NodeRule } from '../compile/schema-node.js'
import type { SchemaLocation } from '../documents/schema-location.js'

/** Applies a schema that is written elsewhere. Only here can evaluation recurse, so here it is guarded. */
export function referenceRule(location: SchemaLocation, context: KeywordCompiler): NodeRule {
  const target = context.compile(location)
  const { guard } = context.environment
  return {
    conjuncts: [target],
    test: guard.watch(target, context.location.depth),
    walk: (_instance, walk) => walk.apply(target),
  }
}

/** `anchorOf` names the dynamic anchor that may take the place of the reference's first target. */
function reference(anchorOf?: (uri: string) => string): BuiltInKeyword {
  return {
    inPlace: true,
    compile(uri, context) {
      if (!isString(uri)) throw context.invalid('a URI reference')
      const { scope } = context.node
      const target = context.resolver.resolve(uri, context.location.keywordLocation(context.keyword))
      const anchor = anchorOf?.(uri)
      const isDynamic = anchor !== undefined && target.resource.dynamicAnchors?.get(anchor) === target
      return referenceRule(scope.redirect((isDynamic && scope.dynamicAnchor(anchor)) || target), context)
    },
  }
}

export const ref = reference()
export const dynamicRef = reference((uri) => percentDecode(fragmentOf(uri)))
/** `$recursiveAnchor` is kept as a dynamic anchor without a name. */
export const recursiveRef = reference(() => '')
