/** Work that is shared by all who ask for it, and is done again only if it has failed. */
export class Once<Result> {
  #result: Promise<Result> | undefined

  run(work: () => Promise<Result>): Promise<Result> {
    this.#result ??= work().catch((error: unknown) => {
      this.#result = undefined
      throw error
    })
    return this.#result
  }
}
