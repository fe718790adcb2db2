// Runs one crawler in a process of its own, so that its peak memory is its own, and sends what it measured.

const CONCURRENCY = 16

const crawlers = {
  /** The least that any crawler does: it resolves URLs, keeps a seen set, and parses. */
  async bare(start) {
    const { request } = await import('undici')
    const seen = new Set([start])
    const queue = [start]
    let [taken, running] = [0, 0]
    return () =>
      new Promise((resolve, reject) => {
        async function visit(url) {
          const { hrefs } = JSON.parse(await (await request(url)).body.text())
          for (const href of hrefs) {
            const target = new URL(href, url).href
            if (!seen.has(target)) queue.push(target)
            seen.add(target)
          }
          running--
          fill()
        }
        function fill() {
          for (; running < CONCURRENCY && taken < queue.length; running++) visit(queue[taken++]).catch(reject)
          if (running === 0) resolve(taken)
        }
        fill()
      })
  },

  async hypernav(start) {
    const { createClient } = await import('../../dist/index.js')
    const { crawl } = await import('../../dist/crawl/index.js')
    return async () => {
      let validated = 0
      for await (const { resource } of crawl(createClient(), start, { concurrency: CONCURRENCY })) {
        if (resource.valid && resource.schemas.length > 0) validated++
      }
      return validated
    }
  },
}

const [name, start] = process.argv.slice(2)
const run = await crawlers[name](start)
const startedAt = performance.now()
const count = await run()
const result = {
  count,
  time: performance.now() - startedAt,
  megabytes: process.resourceUsage().maxRSS / 1000,
}
process.send(result, () => process.exit())
