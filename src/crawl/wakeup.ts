/** Lets one task sleep until another has changed something. */
export class Wakeup {
  #resolve: (() => void) | undefined

  wait(): Promise<void> {
    return new Promise((resolve) => {
      this.#resolve = resolve
    })
  }

  /** Does nothing if nobody waits, so the sleeper must look at the state before it sleeps. */
  wake(): void {
    this.#resolve?.()
    this.#resolve = undefined
  }
}
