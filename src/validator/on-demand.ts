/**
 * Thrown by the synchronous compiler when it needs something that has to be awaited. The step that threw
 * is tried again after `wait()`.
 */
export class Suspension {
  constructor(readonly wait: () => Promise<void>) {}
}

/** A heavy module that is loaded when a schema first needs it. */
export class OnDemand<Module> {
  loaded: Module | undefined
  readonly #load: () => Promise<Module>

  constructor(load: () => Promise<Module>) {
    this.#load = load
  }

  need(): Module {
    if (this.loaded !== undefined) return this.loaded
    throw new Suspension(async () => {
      this.loaded = await this.#load()
    })
  }
}

/** Runs a step that may suspend until it no longer does. */
export async function untilDone<Result>(step: () => Result): Promise<Result> {
  for (;;) {
    try {
      return step()
    } catch (thrown) {
      if (!(thrown instanceof Suspension)) throw thrown
      await thrown.wait()
    }
  }
}

/** The result of a step, or undefined if it would have to wait. */
export function unlessSuspended<Result>(step: () => Result): Result | undefined {
  try {
    return step()
  } catch (thrown) {
    if (thrown instanceof Suspension) return undefined
    throw thrown
  }
}
