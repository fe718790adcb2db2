import { fileURLToPath } from 'node:url'
import { configDefaults, defineConfig } from 'vitest/config'

const source = (path: string) => fileURLToPath(new URL(`src/${path}.ts`, import.meta.url))

/** The only deadline of any test. It ends one that hangs, and is far beyond what a busy machine needs. */
export const hangGuard = { testTimeout: 180_000, hookTimeout: 180_000 }

export default defineConfig({
  resolve: {
    // Tests import the package by its name, as users do, and get the source.
    alias: [
      { find: /^hypernav$/, replacement: source('index') },
      { find: /^hypernav\/(links|validator|crawl|files|mock)$/, replacement: source('$1/index') },
      { find: /^hypernav\/bullmq$/, replacement: source('crawl/bullmq/index') },
    ],
  },
  test: {
    include: ['test/**/*.test.ts', 'demo/**/*.test.ts'],
    // These need packages of their own: `npm run test:servers`.
    exclude: [...configDefaults.exclude, 'test/servers/**'],
    tags: [{ name: 'whole-apis' }],
    ...hangGuard,
    maxWorkers: 2,
    // The source has no module-level state, so test files can share its modules instead of each importing them anew.
    isolate: false,
  },
})
