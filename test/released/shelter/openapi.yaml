openapi: 3.0.3
info: { title: Animal shelter, version: 1.0.0 }
servers: [{ url: 'https://shelter.example.com/api' }]
security: [{ apiKey: [] }]
paths:
  /pets:
    get:
      tags: [pets]
      parameters:
        - { name: page, in: query, schema: { type: integer } }
        - { name: per_page, in: query, schema: { type: integer } }
        - { name: born_after, in: query, schema: { type: string, format: date } }
      responses:
        '200':
          description: A page
          content:
            application/json:
              schema:
                type: object
                properties:
                  items: { type: array, items: { $ref: '#/components/schemas/Pet' } }
                  total: { type: integer }
    post:
      tags: [pets]
      requestBody: { content: { application/json: { schema: { $ref: '#/components/schemas/Pet' } } } }
      responses: { '201': { $ref: '#/components/responses/Pet' } }
  /pets/{pet_id}:
    parameters: [{ name: pet_id, in: path, required: true, schema: { type: integer, format: int64 } }]
    get: { tags: [pets], responses: { '200': { $ref: '#/components/responses/Pet' } } }
    put:
      tags: [pets]
      requestBody: { content: { application/json: { schema: { $ref: '#/components/schemas/Pet' } } } }
      responses: { '200': { $ref: '#/components/responses/Pet' } }
    delete: { tags: [pets], responses: { '204': { description: Gone } } }
  /pets/{pet_id}/photo:
    parameters: [{ name: pet_id, in: path, required: true, schema: { type: integer, format: int64 } }]
    post:
      operationId: uploadPhoto
      tags: [pets]
      requestBody:
        content:
          multipart/form-data:
            schema:
              type: object
              required: [file]
              properties: { file: { type: string, format: binary }, caption: { type: string } }
      responses:
        '200':
          description: The photo
          content: { application/json: { schema: { $ref: '#/components/schemas/File' } } }
  /shelters/{shelter}/teams:
    parameters: [{ name: shelter, in: path, required: true, schema: { type: string } }]
    get:
      tags: [teams]
      responses:
        '200':
          description: A page
          headers: { Link: { schema: { type: string } } }
          content: { application/json: { schema: { type: array, items: { $ref: '#/components/schemas/TeamFull' } } } }
  /shelters/{shelter}/teams/{slug}:
    parameters:
      - { name: shelter, in: path, required: true, schema: { type: string } }
      - { name: slug, in: path, required: true, schema: { type: string } }
    get: { tags: [teams], responses: { '200': { $ref: '#/components/responses/Team' } } }
    patch:
      tags: [teams]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                display_name: { type: string }
                leader: { type: integer }
                metadata:
                  anyOf: [{ type: object, additionalProperties: { type: string } }, { type: string, enum: [''] }]
      responses: { '200': { $ref: '#/components/responses/Team' } }
  /visits:
    get:
      tags: [visits]
      parameters:
        - { name: first, in: query, schema: { type: integer } }
        - { name: max, in: query, schema: { type: integer } }
      responses:
        '200':
          description: Some visits
          content: { application/json: { schema: { type: array, items: { $ref: '#/components/schemas/VisitRepresentation' } } } }
  /visits/{id}:
    get:
      tags: [visits]
      parameters: [{ name: id, in: path, required: true, schema: { type: string } }]
      responses:
        '200':
          description: The visit
          content: { application/json: { schema: { $ref: '#/components/schemas/VisitRepresentation' } } }
  /reports/daily:
    get:
      operationId: dailyReport
      tags: [reports]
      parameters: [{ name: X-Time-Zone, in: header, schema: { type: string } }]
      responses:
        '200':
          description: The report
          content: { application/json: { schema: { type: object, properties: { adopted_pets: { type: integer } } } } }
components:
  securitySchemes:
    apiKey: { type: apiKey, in: header, name: X-Api-Key }
  responses:
    Pet: { description: The pet, content: { application/json: { schema: { $ref: '#/components/schemas/Pet' } } } }
    Team: { description: The team, content: { application/json: { schema: { $ref: '#/components/schemas/TeamFull' } } } }
  schemas:
    Pet:
      oneOf: [{ $ref: '#/components/schemas/Cat' }, { $ref: '#/components/schemas/Dog' }]
      discriminator:
        propertyName: pet_type
        mapping: { cat: '#/components/schemas/Cat', dog: '#/components/schemas/Dog' }
    Animal:
      type: object
      required: [id, pet_type, name]
      properties:
        id: { type: integer, format: int64, readOnly: true }
        pet_type: { type: string }
        name: { type: string }
        born_on: { type: string, format: date }
    Cat:
      allOf: [{ $ref: '#/components/schemas/Animal' }, { type: object, required: [lives], properties: { lives: { type: integer } } }]
    Dog:
      allOf: [{ $ref: '#/components/schemas/Animal' }, { type: object, properties: { good_with_cats: { type: boolean } } }]
    File:
      type: object
      required: [download_url]
      properties: { download_url: { type: string } }
    Keeper:
      type: object
      required: [id, full_name]
      properties: { id: { type: integer }, full_name: { type: string } }
    TeamFull:
      type: object
      required: [slug, display_name, leader]
      properties:
        slug: { type: string }
        display_name: { type: string }
        leader: { $ref: '#/components/schemas/Keeper' }
        errors: { type: integer }
        metadata: { type: object, additionalProperties: { type: string } }
    VisitRepresentation:
      type: object
      required: [id, starts_at]
      properties: { id: { type: string }, starts_at: { type: string, format: date-time } }
