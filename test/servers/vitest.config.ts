import { defineConfig } from 'vitest/config'
import main, { hangGuard } from '../../vitest.config.js'

export default defineConfig({
  root: import.meta.dirname,
  resolve: main.resolve,
  test: {
    globalSetup: 'wordpress.ts',
    ...hangGuard,
    maxWorkers: 2,
  },
})
