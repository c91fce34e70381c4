openapi: 3.1.0
info:
  title: Fabric mill
  version: 1.0.0
servers:
  - url: https://mill.example.com/v1
security:
  - token: []

paths:
  /fabrics:
    get:
      summary: Lists the fabrics, newest first.
      tags: [fabrics]
      parameters:
        - { name: fibre, in: query, schema: { $ref: '#/components/schemas/Fibre' } }
        - { name: cursor, in: query, schema: { type: string } }
      responses:
        '200':
          description: A page of fabrics
          content:
            application/json:
              schema:
                type: object
                properties:
                  data: { type: array, items: { $ref: '#/components/schemas/Fabric' } }
                  next_cursor: { type: [string, 'null'] }
    post:
      tags: [fabrics]
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Fabric' }
      responses:
        '201': { $ref: '#/components/responses/Fabric' }

  /fabrics/{fabric_id}:
    parameters:
      - $ref: '#/components/parameters/FabricId'
    get:
      tags: [fabrics]
      responses:
        '200': { $ref: '#/components/responses/Fabric' }
    patch:
      tags: [fabrics]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                name: { type: string }
                bolt: { $ref: '#/components/schemas/Bolt' }
      responses:
        '200': { $ref: '#/components/responses/Fabric' }
    delete:
      tags: [fabrics]
      responses:
        '204': { description: Deleted }

  /fabrics/{fabric_id}/discontinue:
    parameters:
      - $ref: '#/components/parameters/FabricId'
    post:
      operationId: discontinue
      summary: Takes the fabric off sale.
      tags: [fabrics]
      responses:
        '200': { $ref: '#/components/responses/Fabric' }

  /reports/stock:
    get:
      operationId: stock
      summary: The metres in stock of each fabric, as CSV.
      tags: [reports]
      responses:
        '200':
          description: The report
          content:
            text/csv:
              schema: { type: string }

components:
  securitySchemes:
    token: { type: http, scheme: bearer }
  parameters:
    FabricId: { name: fabric_id, in: path, required: true, schema: { type: integer } }
  responses:
    Fabric:
      description: The fabric
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Fabric' }
  schemas:
    Fibre:
      type: string
      enum: [cotton, linen, silk, wool]
    Bolt:
      description: The roll that a fabric is sold in.
      type: object
      required: [width_cm, length_m]
      properties:
        width_cm: { type: number }
        length_m: { type: number }
    Fabric:
      description: A cloth that the mill weaves.
      type: object
      required: [id, name, fibre, bolt, created_at]
      properties:
        id: { type: integer, readOnly: true }
        name: { type: string }
        fibre: { $ref: '#/components/schemas/Fibre' }
        bolt: { $ref: '#/components/schemas/Bolt' }
        created_at: { type: string, format: date-time, readOnly: true }
        discontinued_on: { type: [string, 'null'], format: date, readOnly: true }
