import { defineConfig } from 'vitest/config'
import main from '../../vitest.config.js'

export default defineConfig({
  root: import.meta.dirname,
  resolve: main.resolve,
  test: {
    globalSetup: 'wordpress.ts',
    // PHP's own server answers one request at a time, and a crawl makes hundreds.
    testTimeout: 180_000,
    maxWorkers: 2,
  },
})
