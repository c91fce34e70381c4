// Serves two pages to each list that its vendor declares pageable, and walks it.

const token = 'page-2-token';

/** How the vendor's own client would get the next page. */
function declaredPaging(operation) {
  const { response, body, parameters, 'x-ms-pageable': azure } = operation;
  if (!response) return undefined;
  // A list with one page has null there, which some of the documents have as {}.
  if (typeof azure?.nextLinkName === 'string')
    return { kind: 'x-ms-pageable', field: azure.nextLinkName, items: azure.itemName ?? 'value' };
  for (const [kind, asked, given] of [
    ['pageToken', /^pageToken$/, /^nextPageToken$/],
    ['NextToken', /^next[-_]?token$/i, /^nexttoken$/i],
  ]) {
    const field = Object.keys(response.properties).find((key) => given.test(key));
    const inBody = Object.keys(body.properties).find((key) => asked.test(key));
    const inQuery = parameters.find((one) => one.in === 'query' && asked.test(one.name))?.name;
    if (field && (inBody ?? inQuery)) return { kind, field, inBody, inQuery };
  }
  return undefined;
}

function itemOf(document, node, number) {
  const schema = document.schema(node);
  const texts = Object.entries(schema.properties).filter(([, one]) => {
    const { type, format } = document.schema(one);
    return type === 'string' && !/^date/.test(format);
  });
  if (texts.length > 0) return { [texts[0][0]]: `item ${number}` };
  const [key] = Object.keys(schema.properties);
  return key === undefined
    ? schema.type === 'string'
      ? `item ${number}`
      : { number }
    : { [key]: null, number };
}

function pageOf(document, response, paging, number) {
  const fill = (schema, depth) =>
    Object.fromEntries(
      Object.entries(schema.properties).flatMap(([key, node]) => {
        const inner = document.schema(node);
        if (inner.type === 'array' || inner.items) return [[key, [itemOf(document, inner.items, number)]]];
        const nested = depth < 2 ? fill(inner, depth + 1) : {};
        return Object.keys(nested).length > 0 ? [[key, nested]] : [];
      }),
    );
  const next = paging.items ? `https://api.test/next?${token}` : token;
  return {
    ...(paging.items && { [paging.items]: [{ number }] }),
    ...fill(response, 0),
    ...(number === 1 && { [paging.field]: next }),
  };
}

async function asksForPage2(request, { items, inBody, inQuery }) {
  if (items) return request.url === `https://api.test/next?${token}`;
  if (!inBody) return new URL(request.url).searchParams.get(inQuery) === token;
  const text = await request.text();
  return (text.startsWith('{') ? JSON.parse(text)[inBody] : new URLSearchParams(text).get(inBody)) === token;
}

/** `paged` where a walk gives the items of both pages, `warned` where the run said that it can't, or `silent`. */
export async function* listOutcomes(document, sdk, placement) {
  const operation = document.operation(placement);
  const paging = declaredPaging(operation);
  if (!paging) return;
  const served = [];
  sdk.answer = async (request) => {
    served.push((await asksForPage2(request, paging)) ? 2 : 1);
    return Response.json(pageOf(document, operation.response, paging, served.at(-1)));
  };
  const { attributes, params } = sdk.pathValues(placement);
  const Class = sdk.api[placement.class];
  const result = (placement.static ? Class : new Class(attributes))[placement.member](params);
  const items = await (result.toArray?.({ limit: 5 }) ?? result).catch((error) => error);
  const isPaged = served.join() === '1,2' && items.length === 2;
  const isWarned = sdk.warnings.some((warning) =>
    warning.includes(`"${placement.method} ${placement.path}"`),
  );
  const cause = items instanceof Error ? ` (${items.message})` : '';
  yield {
    outcome: isPaged ? 'paged' : isWarned ? 'warned' : 'silent',
    kind: paging.kind,
    label: `${placement.method} ${placement.path}${cause}`,
  };
}
