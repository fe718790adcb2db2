// Every global whose name is one word, and those of several words that a schema is likely to be called.

const OF_THE_LANGUAGE = `
  AggregateError Array ArrayBuffer ArrayLike Atomics Awaited BigInt Boolean Capitalize DataView Date
  Disposable Error EvalError Exclude Extract Function Generator Infinity InstanceType Intl Iterable
  Iterator JSON Lowercase Map Math NonNullable Number Object Omit Parameters Pick Promise PropertyKey
  Proxy RangeError Readonly Record ReferenceError Reflect RegExp Required ReturnType Set String Symbol
  SyntaxError Temporal TypeError URIError Uncapitalize Uppercase WeakMap WeakRef WeakSet`

const OF_BROWSERS_AND_NODE = `
  AbortSignal Algorithm Animatable Animation Attr Audio Blob Body Buffer CSS Cache Clipboard Comment
  Console Credential Crypto CryptoKey CustomEvent Document Element ErrorEvent Event EventSource
  EventTarget External File FileList FormData GPU Gamepad Geolocation Headers Highlight History Image
  ImageData Keyframe Location Lock MediaList MessageChannel MessageEvent MimeType Navigation Navigator
  Node NodeList Notification Option Origin PaymentAddress PaymentRequest PaymentResponse Performance
  Permissions Plugin PushSubscription Range Report Request RequestInfo Response Sanitizer Scheduler
  Screen Selection Serial Slottable Storage Text Touch Transferable Transformer URL WebSocket Window
  Worker Worklet`

const GLOBALS: ReadonlySet<string> = new Set(`${OF_THE_LANGUAGE}${OF_BROWSERS_AND_NODE}`.trim().split(/\s+/))

/** What a type of data is declared as. Under the name `Record`, it would hide `Record<K, V>` wherever it is imported. */
export const besideGlobals = (name: string): string => (GLOBALS.has(name) ? `${name}_Data` : name)
