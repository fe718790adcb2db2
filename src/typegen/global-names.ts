import { GLOBALS } from './globals.generated.js'

const OF_NODE = ['Buffer']
const NAMES: ReadonlySet<string> = new Set([...GLOBALS.split(' '), ...OF_NODE])

/** What a type of data is declared as. Under the name `Record`, it would hide `Record<K, V>` wherever it is imported. */
export const besideGlobals = (name: string): string => (NAMES.has(name) ? `${name}_Data` : name)
