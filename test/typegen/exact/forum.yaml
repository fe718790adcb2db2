openapi: 3.1.0
paths:
  /topics/{id}:
    parameters: &id [{ name: id, in: path, required: true, schema: { type: integer } }]
    get: &topic
      responses: &responses
        200: { content: { application/json: { schema: { $ref: "#/components/schemas/topic" } } } }
    post: *topic
    put:
      requestBody:
        required: true
        content:
          application/json:
            schema: { type: object, required: [title], properties: { title: { type: string } } }
      responses: *responses
    patch:
      requestBody:
        content:
          application/merge-patch+json: { schema: { $ref: "#/components/schemas/topic" } }
          application/json-patch+json:
            schema: { type: array, items: { type: object, properties: { op: { enum: [test] } } } }
      responses: *responses
    delete: { responses: { 204: {} } }
  /topics/{id}/draft: { parameters: *id, get: *topic, delete: *topic }
components:
  schemas:
    topic: { type: object, properties: { id: { type: integer } } }
