import assert from 'node:assert/strict';
import Ajv from 'ajv';
import qs from 'qs';

/** JSON Schema has no `nullable`, and Ajv refuses one that has no `type` beside it. */
function asJsonSchema(value) {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(asJsonSchema);
  const entries = Object.entries(value).filter(
    ([key, item]) => !(key === 'nullable' && typeof item === 'boolean') && key !== 'example',
  );
  const schema = Object.fromEntries(entries.map(([key, item]) => [key, asJsonSchema(item)]));
  return value.nullable === true ? { anyOf: [schema, { type: 'null' }] } : schema;
}

/** Returns a function that asserts that a request is one which the document allows. */
export function checkerFor(document) {
  const follow = (node) =>
    node?.$ref
      ? follow(
          node.$ref
            .split('/')
            .slice(1)
            .reduce((holder, key) => holder[decodeURIComponent(key).replaceAll('~1', '/')], document),
        )
      : node;
  const components = { schemas: asJsonSchema(document.components?.schemas) };

  // A schema may also refer to one that is written out under a path.
  const paths = asJsonSchema(document.paths);

  function assertValid(schema, value, label, isText) {
    const ajv = new Ajv({
      strict: false,
      validateFormats: false,
      validateSchema: false,
      coerceTypes: isText && 'array',
    });
    const validate = ajv.compile({ properties: { value: asJsonSchema(schema) }, components, paths });
    assert.ok(validate({ value }), `${label}: ${ajv.errorsText(validate.errors)}`);
  }

  function keysOf(node) {
    const schema = follow(node);
    return [
      ...Object.keys(schema.properties ?? {}),
      ...[schema.allOf ?? [], schema.anyOf ?? [], schema.oneOf ?? []].flat().flatMap(keysOf),
    ];
  }

  function operationFor(method, pathname) {
    const patternOf = (path) => new RegExp(`^${path.replace(/\./g, '\\.').replace(/\{[^}]+\}/g, '[^/]+')}$`);
    const matches = Object.keys(document.paths).filter(
      (path) => patternOf(path).test(pathname) && document.paths[path][method],
    );
    assert.ok(matches.length > 0, `the document has no ${method} ${pathname}`);
    const item = document.paths[matches.sort((a, b) => a.split('{').length - b.split('{').length)[0]];
    return {
      ...item[method],
      parameters: [...(item.parameters ?? []), ...(item[method].parameters ?? [])].map(follow),
    };
  }

  return ({ method, url, headers }, text) => {
    const { pathname, search } = new URL(url, 'http://localhost');
    const label = `${method} ${url}`;
    const { parameters, requestBody } = operationFor(method.toLowerCase(), pathname);
    const query = qs.parse(search.slice(1));
    for (const key of Object.keys(query))
      assert.ok(
        parameters.some((one) => one.in === 'query' && one.name === key),
        `${label}: unknown parameter ${key}`,
      );
    for (const { name, in: place, required, schema } of parameters.filter((one) => one.in !== 'path')) {
      const value = place === 'query' ? query[name] : headers[name.toLowerCase()];
      if (value === undefined) assert.ok(!required, `${label}: ${name} is missing`);
      else assertValid(schema, value, `${label}: ${name}`, true);
    }
    const { content = {}, required } = follow(requestBody) ?? {};
    if (text === '') return assert.ok(!required, `${label}: the body is missing`);
    const type = headers['content-type'].split(';')[0];
    const offer = content[type] ?? content['*/*'];
    assert.ok(offer, `${label}: doesn't take ${type}`);
    const body = type.includes('json') ? JSON.parse(text) : qs.parse(text);
    const known = keysOf(offer.schema);
    for (const key of known.length > 0 ? Object.keys(body) : [])
      assert.ok(known.includes(key), `${label}: unknown field ${key}`);
    assertValid(offer.schema, body, `${label}: body`, !type.includes('json'));
  };
}
