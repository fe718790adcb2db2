export { type ReadSchemasOptions, readSchemas } from './read-schemas.js'
export { schemaFolders } from './schema-folders.js'
