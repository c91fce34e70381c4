export const text = { type: 'string' };
export const integer = { type: 'integer' };
export const instant = { type: 'string', format: 'date-time' };
export const file = { type: 'string', format: 'binary' };

export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
export const list = (items: object) => ({ type: 'array', items });
export const object = (properties: object, ...required: string[]) => ({
  type: 'object',
  properties,
  required,
});

export const takes = (schema: object, mediaType = 'application/json') => ({
  requestBody: { required: true, content: { [mediaType]: { schema } } },
});

export const gives = (schema: object, mediaType = 'application/json', headers = {}) => ({
  responses: { 200: { description: '', headers, content: { [mediaType]: { schema } } } },
});

export const givesNothing = { responses: { 204: { description: '' } } };

export const parameter = (place: string, name: string, schema: object = text, rest = {}) => ({
  in: place,
  name,
  schema,
  ...rest,
});

export const idInPath = { parameters: [parameter('path', 'id', integer)] };

export const openapi = (paths: object, schemas = {}, rest = {}) => ({
  openapi: '3.0.3',
  info: { title: 'Mill', version: '1' },
  paths,
  components: { schemas, ...rest },
});

/** The five usual operations on `/things`. */
export const crud = (record: object, body = record) => ({
  '/things': { get: gives(list(record)), post: { ...takes(body), ...gives(record) } },
  '/things/{id}': {
    ...idInPath,
    get: gives(record),
    patch: { ...takes(body), ...gives(record) },
    delete: givesNothing,
  },
});

/** The same operations on another collection. */
export const crudAt = (path: string, record: object, body = record, key = 'id') => {
  const { '/things': collection, '/things/{id}': item } = crud(record, body);
  return {
    [path]: collection,
    [`${path}/{${key}}`]: { ...item, parameters: [parameter('path', key, key === 'id' ? integer : text)] },
  };
};

/** A document with the resource `Thing`, which has an id and these properties. */
export const things = (properties: object = { name: text }, schemas = {}) =>
  openapi(crud(ref('Thing')), {
    Thing: object({ id: { ...integer, readOnly: true }, ...properties }),
    ...schemas,
  });

/** A document whose one operation becomes `MillApi.weave`. */
export const oneCall = (method: string, path: string, operation: object, schemas = {}) =>
  openapi(
    { [path]: { [method]: { operationId: 'weave', tags: ['mill'], ...givesNothing, ...operation } } },
    schemas,
  );
