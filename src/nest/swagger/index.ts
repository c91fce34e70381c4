export type { OpenApiSchema } from './open-api-schema.js';
export { schemaOf, type SchemaOptions } from './schema-of.js';
