// Gives each field of a creation's request to the constructor, and looks for it in what is sent.

const camelCase = (key) =>
  key
    .replace(/^[^a-z\d]+/i, '')
    .replace(/^[A-Z]+(?=[A-Z][a-z]|$)|^[A-Z]/, (start) => start.toLowerCase())
    .replace(/[^a-z\d]+(.)?/gi, (_, letter = '') => letter.toUpperCase());

/** A value for a schema, and text that has to be in the body if it was sent whole. */
function exampleOf(document, node, spell, depth = 0) {
  const schema = document.schema(node);
  if (schema.type === 'array' && depth < 3) {
    const item = exampleOf(document, schema.items, spell, depth + 1);
    return { value: [item.value], mark: item.mark };
  }
  const inner = Object.entries(schema.properties).findLast(([, one]) => !document.schema(one).readOnly);
  if (inner && depth < 3) {
    const { value, mark } = exampleOf(document, inner[1], spell, depth + 1);
    return { value: { [spell(inner[0])]: value }, mark };
  }
  if (Object.keys(schema.properties).length > 0 || schema.type === 'array')
    return { value: schema.type === 'array' ? [] : {}, mark: '' };
  if (schema.type === 'object') return { value: { k: 'zq7' }, mark: 'zq7' };
  if (/^date/.test(schema.format)) return { value: new Date('2031-02-03T00:00:00Z'), mark: '2031' };
  if (schema.format === 'binary') return { value: new Blob(['zq7']), mark: 'zq7' };
  if (schema.type === 'boolean') return { value: true, mark: 'true' };
  return /^(integer|number)$/.test(schema.type)
    ? { value: 7193, mark: '7193' }
    : { value: 'zq7', mark: 'zq7' };
}

/** `sent`, `refused` with the name of an attribute that does send it, or `dropped`. */
async function outcomeOf(sdk, placement, key, name, { value, mark }) {
  let body = '';
  sdk.answer = async (request) => {
    body = await request.text();
    return new Response(null, { status: 418 });
  };
  const values = sdk.pathValues(placement);
  const error = await new sdk.api[placement.class]({ ...values.attributes, [name]: value })
    .create(values.params)
    .catch((one) => one);
  const other = error?.name === 'ParamError' && /Set (\S+) instead/.exec(error.message)?.[1];
  if (other)
    return (await outcomeOf(sdk, placement, key, other, { value, mark })) === 'sent' ? 'refused' : 'dropped';
  return [key, encodeURIComponent(key)].some((text) => body.includes(text)) && body.includes(mark)
    ? 'sent'
    : 'dropped';
}

export async function* fieldOutcomes(document, sdk, placement) {
  const { fields, methods } = sdk.names.get(placement.class);
  const method = methods.find(({ name, static: isStatic }) => name === placement.member && !isStatic);
  if (placement.static || method?.role !== 'create') return;
  const hasAttribute = (key) => fields.some(({ from }) => from === `field ${key}` || from === `input ${key}`);
  const nested = [...sdk.names.values()].flatMap((type) =>
    type.kind === 'interface' ? [] : (type.fields ?? []),
  );
  const nameOf = (key) => nested.find(({ from }) => from === `field ${key}`)?.name ?? camelCase(key);
  let { body } = document.operation(placement);
  const [wrapper, second] = Object.keys(body.properties);
  if (wrapper && !second && !hasAttribute(wrapper)) body = document.schema(body.properties[wrapper]);
  for (const [key, node] of Object.entries(body.properties)) {
    if (document.schema(node).readOnly) continue;
    // A user tries the field's own name first.
    const attribute =
      fields.find(
        ({ name, from }) =>
          name === camelCase(key) &&
          from.toLowerCase().replace(/[^a-z\d]/g, '') === `field${name.toLowerCase()}`,
      ) ?? fields.find(({ from }) => from === `field ${key}` || from === `input ${key}`);
    const name = attribute?.name ?? camelCase(key);
    // A nested class has camelCase names, and plain JSON has the API's.
    let outcome = await outcomeOf(sdk, placement, key, name, exampleOf(document, node, nameOf));
    if (outcome === 'dropped')
      outcome = await outcomeOf(sdk, placement, key, name, exampleOf(document, node, String));
    yield { outcome, label: `${placement.class}.${name}` };
  }
}
