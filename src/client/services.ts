import type { HttpClient } from '../http/http-client.js'
import type { ApiStore } from './api/api-store.js'
import type { Evaluations } from './documents/evaluations.js'
import type { Navigator } from './navigation/navigator.js'
import type { SchemaStore } from './schemas/schema-store.js'
import type { ClientSettings } from './settings.js'

/** The parts of a client. A write, a graph or a crawl starts with these, and hands each helper only what it needs. */
export interface ClientServices {
  readonly settings: ClientSettings
  readonly http: HttpClient<Evaluations>
  readonly schemas: SchemaStore
  readonly apis: ApiStore
  readonly navigator: Navigator
}
