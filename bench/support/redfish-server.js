import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'

const [mockupFile, schemaPrefix] = process.argv.slice(2)
const mockup = JSON.parse(readFileSync(mockupFile, 'utf8'))

/** Serves the DMTF's mockup as a Redfish service does: each response names the schema of its `@odata.type`. */
const server = createServer(({ url }, response) => {
  const path = url.replace(/\/?(?:\?.*)?$/, '')
  const { '@Redfish.Copyright': _, ...body } = mockup[path] ?? mockup[`${path}/`] ?? {}
  const type = body['@odata.type']
  if (type === undefined) return response.writeHead(404).end()
  const link = `<${schemaPrefix}${type.slice(1).replace(/\.\w+$/, '')}.json>; rel=describedby`
  response.writeHead(200, { 'content-type': 'application/json', link }).end(JSON.stringify(body))
})
server.listen(0, '127.0.0.1', () => process.send(server.address().port))
process.on('disconnect', () => process.exit())
