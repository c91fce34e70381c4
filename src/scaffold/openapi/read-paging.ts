import type { DocumentNode } from '../input/document-node.js';
import type { DeclaredPaging, Paginator } from '../paging/paginator.js';

/** `$.data[-1].id` as `data.-1.id`. Nothing for a JSONPath that selects several values. */
function dottedPath(jsonPath: string | undefined): string | undefined {
  const path = jsonPath
    ?.replace(/\[\(@\.?length ?- ?1\)\]|\[-1:\]/g, '[-1]')
    .replace(/\[\*\]$/, '')
    .replace(/\[(?:'([^']*)'|"([^"]*)"|(-?\d+))\]/g, '.$1$2$3')
    .replace(/^\$(request|response)?\.?/, '');
  return path && !/[[\]*?()]|\.\./.test(path) ? path : undefined;
}

function azurePaging(extension: DocumentNode, method: string): DeclaredPaging {
  const from = extension.text('nextLinkName');
  // The link is fetched with GET, unless another operation is named for it.
  const repeatsMethod = method === 'GET' || extension.has('operationName');
  return {
    items: extension.text('itemName') ?? 'value',
    paginator:
      from === undefined
        ? undefined
        : { name: 'nextUrl', options: { from, method: repeatsMethod ? undefined : 'GET' } },
  };
}

function speakeasyPaginator(extension: DocumentNode): Paginator | undefined {
  const output = (name: string) => dottedPath(extension.at('outputs').text(name));
  const input = (type: string) => {
    const node = extension.children('inputs').find((one) => one.text('type') === type);
    return node && { param: node.text('name'), in: node.text('in') === 'requestBody' ? 'body' : undefined };
  };
  const [cursor, page, offset] = ['cursor', 'page', 'offset'].map(input);
  if (output('nextUrl')) return { name: 'nextUrl', options: { from: output('nextUrl') } };
  if (cursor && output('nextCursor'))
    return { name: 'cursor', options: { ...cursor, from: output('nextCursor') } };
  if (page) return { name: 'pageNumber', options: { ...page, totalPages: output('numPages') } };
  return offset && { name: 'offset', options: offset };
}

function fernPaginator(extension: DocumentNode): Paginator | undefined {
  const [cursor, from, link] = ['cursor', 'next_cursor', 'next_uri'].map((key) =>
    dottedPath(extension.text(key)),
  );
  if (link) return { name: 'nextUrl', options: { from: link } };
  const param = cursor?.replace(/\.([^.]+)/g, '[$1]');
  return param && from ? { name: 'cursor', options: { param, from } } : undefined;
}

/** Reads `x-ms-pageable`, `x-speakeasy-pagination` and `x-fern-pagination`. */
export function readPaging(operation: DocumentNode, method: string): DeclaredPaging | undefined {
  if (operation.has('x-ms-pageable')) return azurePaging(operation.at('x-ms-pageable'), method);
  const speakeasy = operation.at('x-speakeasy-pagination');
  const fern = operation.at('x-fern-pagination');
  const paginator = speakeasy.exists ? speakeasyPaginator(speakeasy) : fern.exists && fernPaginator(fern);
  const items = dottedPath(speakeasy.at('outputs').text('results') ?? fern.text('results'));
  return paginator ? { paginator, items } : undefined;
}
