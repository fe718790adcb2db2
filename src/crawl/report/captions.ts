import type { Box } from './api-map.js'
import { counted, figure, shortened } from './wording.js'

/** A line of text in a box. */
export interface Caption {
  readonly text: string
  readonly style: 'name' | 'count' | 'fault' | 'doubt' | 'own'
}

const LONGEST_REL = 80

/** The worst verdict in a box, which gives it its colour. */
export function worstVerdictIn({ isBroken, invalid, unchecked }: Box): string {
  return isBroken ? 'broken' : invalid > 0 ? 'invalid' : unchecked > 0 ? 'unchecked' : 'valid'
}

export function captionsOf(box: Box): Caption[] {
  const { count, lists, invalid, unchecked, isBroken } = box
  const captions: Caption[] = [{ text: box.label, style: 'name' }]
  if (isBroken) return [...captions, { text: counted(count, 'broken link'), style: 'fault' }]
  const inLists = lists > 0 ? `, ${counted(lists, 'list')}` : ''
  captions.push({ text: `${counted(count, 'resource')}${inLists}`, style: 'count' })
  if (invalid > 0) captions.push({ text: `${figure(invalid)} invalid`, style: 'fault' })
  if (unchecked > 0) captions.push({ text: `${figure(unchecked)} unchecked`, style: 'doubt' })
  return captions
}

/** A rel that is a URI goes by its last segment. */
export function shortRel(rel: string): string {
  const start = rel.includes('://') ? Math.max(rel.lastIndexOf('/'), rel.lastIndexOf('#')) + 1 : 0
  return shortened(rel.slice(start) || rel, LONGEST_REL)
}

/** The first few, and how many more there are. */
export function someOf(names: readonly string[], most: number): string {
  const rest = names.length > most ? ` +${figure(names.length - most)}` : ''
  return `${names.slice(0, most).join(', ')}${rest}`
}
