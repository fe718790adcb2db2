export { type MockApi, mockApi, type RecordedRequest } from './mock-api.js'
export type { MockOptions } from './options.js'
