import type { DocumentNode } from '../input/document-node.js';
import type { Parameter, ParameterStyle } from './api.js';
import type { SchemaReader } from './schema-reader.js';
import { alternativesOf, propertiesOf, stringShape, type Shape } from './shape.js';

/** The specification says to ignore the first three; fetch sets the others. */
const managedHeaders = /^(accept|content-type|authorization|content-length|host)$/i;

const styles = new Map<string, ParameterStyle>([
  ['csv', 'comma'],
  ['ssv', 'space'],
  ['pipes', 'pipe'],
  ['spaceDelimited', 'space'],
  ['pipeDelimited', 'pipe'],
]);

/** How a list or object is spelt in a query or form, where that differs from Kyrie's default. */
export function styleOf(node: DocumentNode, shape: Shape, isSwagger: boolean): ParameterStyle | undefined {
  const kinds = alternativesOf(shape).map(({ kind }) => kind);
  if (!kinds.includes('list') && !kinds.includes('object')) return undefined;
  const style = isSwagger ? (node.text('collectionFormat') ?? 'csv') : (node.text('style') ?? 'form');
  if (style === 'tsv') node.warn('tab-separated values are not supported; the key is repeated instead');
  if (isSwagger) return styles.get(style);
  if (style === 'deepObject') return kinds.includes('list') ? 'indices' : undefined;
  const explodes = node.has('explode') ? node.flag('explode') : style === 'form';
  if (!explodes) return styles.get(style) ?? 'comma';
  return kinds.includes('object') ? 'flat' : undefined;
}

/** An operation's own parameters, and those of its path that it doesn't replace. */
export function parameterNodes(pathItem: DocumentNode, operation: DocumentNode): DocumentNode[] {
  const nodes = [...pathItem.children('parameters'), ...operation.children('parameters')].map(
    (node) => node.resolved,
  );
  const identity = (node: DocumentNode) => {
    const key = `${node.text('in') ?? ''} ${node.text('name') ?? ''}`;
    return node.text('in') === 'header' ? key.toLowerCase() : key;
  };
  return [...new Map(nodes.filter(({ exists }) => exists).map((node) => [identity(node), node])).values()];
}

function placeOf(node: DocumentNode, isInPath: boolean): Parameter['in'] {
  const place = node.text('in')?.toLowerCase();
  if (place === 'path' || place === 'query' || place === 'header' || place === 'cookie') return place;
  const assumed = isInPath ? 'path' : 'query';
  node.warn(`"in" is missing or unknown; the parameter is sent in the ${assumed}`);
  return assumed;
}

function readParameter(
  node: DocumentNode,
  key: string,
  place: Parameter['in'],
  schemas: SchemaReader,
): Parameter {
  const isSwagger = !node.has('schema') && node.has('type');
  // A parameter with `content` is one serialised value. Unless it is JSON in a query, the caller writes it.
  const [content] = node.children('content');
  const json = place === 'query' && content?.key.includes('json') ? content.at('schema') : undefined;
  const shape =
    content && !json ? stringShape : schemas.shapeOf(json ?? (isSwagger ? node : node.at('schema')));
  const spelling = json && shape.kind !== 'string' ? 'json' : styleOf(node, shape, isSwagger);
  const isCompound = alternativesOf(shape).some(({ kind }) => kind === 'list' || kind === 'object');
  const style = node.text('style');
  if (isCompound && place !== 'query' && node.flag('explode') && (style ?? 'simple') !== 'simple') {
    node.warn(`an exploded ${place} parameter is sent with commas between its values`);
  }
  return {
    key,
    in: place,
    shape: shape.kind === 'unknown' && place !== 'query' ? stringShape : shape,
    required: place === 'path' || node.flag('required'),
    style: place === 'query' ? spelling : isCompound ? 'comma' : undefined,
    keepsSlashes: ['x-multi-segment', 'x-ms-skip-url-encoding', 'allowReserved'].some((flag) =>
      node.flag(flag),
    ),
    prefix: style === 'label' ? '.' : style === 'matrix' ? `;${encodeURIComponent(key)}=` : undefined,
    description: node.text('description'),
    deprecated: node.flag('deprecated'),
  };
}

/** OpenAPI 3.2's `in: querystring`. The fields of a form are parameters like any other. */
function readQueryString(node: DocumentNode, key: string, schemas: SchemaReader): Parameter[] {
  const [offer] = node.children('content');
  const content = offer?.resolved;
  const shape = content ? schemas.shapeOf(content.at('schema')) : stringShape;
  const isForm = offer?.key.includes('x-www-form-urlencoded');
  const whole = { key, required: node.flag('required'), description: node.text('description') };
  if (!content || !isForm) {
    const isJson = offer?.key.includes('json');
    return [
      {
        ...whole,
        in: 'querystring',
        required: true,
        ...(isJson ? { shape, style: 'json' } : { shape: stringShape }),
      },
    ];
  }
  if (propertiesOf(shape).length === 0) return [{ ...whole, in: 'query', shape, style: 'flat' }];
  return propertiesOf(shape).map((field) => ({
    ...field,
    in: 'query',
    style: styleOf(content.at('encoding').at(field.key), field.shape, false),
  }));
}

/** The path's parameters in the path's order, then the others. `pathKeys` are the names between its braces. */
export function readParameters(
  nodes: DocumentNode[],
  pathKeys: string[],
  operation: DocumentNode,
  schemas: SchemaReader,
): Parameter[] {
  const declared = nodes.flatMap((node) => {
    if (/^(body|formData)$/.test(node.text('in') ?? '')) return [];
    const key = node.text('name');
    const skip = (cause: string) => (node.warn(`${cause}; ignored`), []);
    if (key === undefined) return skip('the parameter has no name');
    if (node.text('in') === 'querystring') return readQueryString(node, key, schemas);
    const place = placeOf(node, pathKeys.includes(key));
    if (place === 'path' && !pathKeys.includes(key)) return skip(`the path has no {${key}}`);
    if (place === 'header' && !/^[\w!#$%&'*+.^`|~-]+$/.test(key)) return skip('not a valid header name');
    return place === 'header' && managedHeaders.test(key) ? [] : readParameter(node, key, place, schemas);
  });
  const inPath = [...new Set(pathKeys)].map((key): Parameter => {
    const parameter = declared.find((one) => one.in === 'path' && one.key === key);
    if (!parameter) operation.warn(`the path parameter {${key}} is not declared; read as a string`);
    return parameter ?? { key, in: 'path', shape: stringShape, required: true };
  });
  return [...inPath, ...declared.filter((parameter) => parameter.in !== 'path')];
}
