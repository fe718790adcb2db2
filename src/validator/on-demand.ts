/**
 * Thrown by the synchronous compiler when it needs something that has to be awaited. The step that threw
 * is tried again after `wait()`.
 */
export class LoadNeeded {
  constructor(readonly wait: () => Promise<void>) {}
}

/** A heavy module that is loaded when it is first needed. */
export class OnDemand<Module> {
  loaded: Module | undefined
  readonly #load: () => Promise<Module>

  constructor(load: () => Promise<Module>) {
    this.#load = load
  }

  need(): Module {
    if (this.loaded !== undefined) return this.loaded
    throw new LoadNeeded(async () => {
      await this.load()
    })
  }

  async load(): Promise<Module> {
    this.loaded ??= await this.#load()
    return this.loaded
  }
}

/** Runs a step, and runs it again after loading whatever it needed. */
export async function untilDone<Result>(step: () => Result): Promise<Result> {
  for (;;) {
    try {
      return step()
    } catch (thrown) {
      if (!(thrown instanceof LoadNeeded)) throw thrown
      await thrown.wait()
    }
  }
}

/** Runs a step for each item, then throws one LoadNeeded for all that have to wait, so that they load together. */
export function forEachLoading<Item>(items: Iterable<Item>, step: (item: Item) => unknown): void {
  const waiting: LoadNeeded[] = []
  for (const item of items) {
    try {
      step(item)
    } catch (thrown) {
      if (!(thrown instanceof LoadNeeded)) throw thrown
      waiting.push(thrown)
    }
  }
  if (waiting.length === 0) return
  throw new LoadNeeded(async () => {
    await Promise.all(waiting.map((each) => each.wait()))
  })
}

/** The result of a step, or undefined if it would have to wait. */
export function unlessLoadNeeded<Result>(step: () => Result): Result | undefined {
  try {
    return step()
  } catch (thrown) {
    if (thrown instanceof LoadNeeded) return undefined
    throw thrown
  }
}

/** Thrown for a reference that is not to be followed until an instance reaches it. */
export const DEFERRED = Symbol('deferred')
