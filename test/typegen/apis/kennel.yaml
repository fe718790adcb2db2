openapi: 3.0.3
info: { title: Kennel, version: "1" }
paths:
  /pets:
    get:
      operationId: listPets
      parameters:
        - { name: limit, in: query, schema: { type: integer } }
        - { name: sort-by, in: query, schema: { enum: [name, age] } }
      responses:
        "200":
          description: A page
          content:
            application/json:
              schema:
                title: Ignored
                type: object
                required: [pets]
                properties:
                  warnings: { type: array, items: { type: string } }
                  pets: { type: array, items: { $ref: "#/components/schemas/Pet" } }
        "204": { description: The kennel is empty }
    post:
      operationId: addPet
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Pet" } } }
      responses:
        "201": { $ref: "#/components/responses/pet" }
        "202":
          description: Waiting for a place
          content:
            application/json:
              schema: { type: object, required: [position], properties: { position: { type: integer } } }
        default: { description: Failed, content: { application/json: { schema: { type: string } } } }
  /pets/{petId}:
    parameters: [{ $ref: "#/components/parameters/petId" }]
    get:
      operationId: getPet
      responses:
        "200":
          description: A pet
          content: { application/json: { schema: { $ref: "#/components/schemas/Pet" } } }
          links:
            keeper: { operationId: getOwner, parameters: { name: "$response.body#/owner/name" } }
            # It hides the inferred link with this rel.
            photo: { operationId: getOwner, parameters: { name: "$response.body#/owner/name" } }
    patch:
      operationId: renamePet
      requestBody:
        content:
          application/json:
            schema: { type: object, required: [name], properties: { name: { type: string } } }
      responses: { "200": { $ref: "#/components/responses/pet" } }
    delete:
      responses: { "204": { description: Gone } }
  /pets/{petId}/Walks:
    get:
      operationId: listWalks
      parameters:
        - { $ref: "#/components/parameters/petId" }
        - { name: day, in: query, required: true, schema: { type: string } }
      responses:
        2XX:
          description: Minutes
          content: { application/json: { schema: { type: array, items: { type: number } } } }
  /pets/{petId}/photo:
    get:
      operationId: getPhoto
      parameters: [{ $ref: "#/components/parameters/petId" }]
      responses:
        "200": { description: A photo, content: { image/png: { schema: { type: string, format: binary } } } }
  /owners/{name}:
    parameters: [{ name: name, in: path, required: true, schema: { type: string } }]
    get:
      operationId: getOwner
      responses:
        "200":
          description: An owner
          content: { application/json: { schema: { $ref: "#/components/schemas/owner" } } }
    put:
      operationId: putOwner
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/owner" } } }
      responses: { "204": { description: Saved } }
  /owners/{name}/favourite:
    get:
      operationId: getFavourite
      parameters: [{ name: name, in: path, required: true, schema: { type: string } }]
      responses: { "200": { $ref: "#/components/responses/pet" } }
components:
  parameters:
    petId: { name: petId, in: path, required: true, schema: { type: integer } }
  responses:
    pet:
      description: A pet
      content: { application/json: { schema: { $ref: "#/components/schemas/Pet" } } }
  schemas:
    Pet:
      type: object
      required: [id, name, kind, owner]
      properties:
        id: { type: integer, readOnly: true }
        name: { type: string }
        kind: { type: string }
        owner: { nullable: true, allOf: [{ $ref: "#/components/schemas/owner" }] }
      oneOf: [{ $ref: "#/components/schemas/Cat" }, { $ref: "#/components/schemas/Dog" }]
      discriminator: { propertyName: kind, mapping: { cat: "#/components/schemas/Cat" } }
    Cat:
      allOf:
        - { $ref: "#/components/schemas/Pet" }
        - { required: [lives], properties: { lives: { type: integer } } }
    Dog:
      allOf:
        - { $ref: "#/components/schemas/Pet" }
        - { required: [breed], properties: { breed: { type: string, nullable: true } } }
    owner:
      title: A person
      allOf:
        - { type: object, properties: { name: { type: string }, pin: { type: string, writeOnly: true } } }
        - { required: [name, pin] }
    billing.unused_invoice: { type: object, required: [total], properties: { total: { type: number } } }
