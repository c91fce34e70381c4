import type { DocumentNode } from '../input/document-node.js';
import type { Content, Result } from './api.js';
import { chooseContent, isJson } from './media-types.js';
import { offersOf } from './read-body.js';
import { readStream } from './read-stream.js';
import type { SchemaReader } from './schema-reader.js';
import { binaryShape, present, propertiesOf, type Shape } from './shape.js';

/** What lies behind a redirect that is a GET's only answer. */
const download: Content = { mediaType: '*/*', encoding: 'binary', shape: binaryShape };

const isBlank = (shape: Shape) =>
  shape.kind === 'unknown' || (present(shape).kind === 'object' && propertiesOf(shape).length === 0);

/** One content for several successful statuses. */
function unite([first, ...rest]: Content[]): Content | undefined {
  if (!first || !isJson(first)) return first;
  const variants = new Set(
    [first, ...rest].filter(isJson).flatMap(({ shape }) => (isBlank(shape) ? [] : shape)),
  );
  const outline = (shape: Shape) =>
    shape.name ??
    `${present(shape).kind} ${propertiesOf(shape)
      .map(({ key }) => key)
      .join()}`;
  const distinct = [
    ...new Map([...variants].toReversed().map((shape) => [outline(shape), shape])).values(),
  ].reverse();
  return {
    ...first,
    shape: distinct.length > 1 ? { kind: 'union', variants: distinct } : (distinct[0] ?? first.shape),
  };
}

export function readResult(
  operation: DocumentNode,
  method: string,
  produces: string[],
  schemas: SchemaReader,
): Result {
  const responses = operation.children('responses');
  const successes = responses.filter(({ key }) => key.startsWith('2'));
  const isError = (node: DocumentNode) => /error|problem|fault|fail/i.test(JSON.stringify(node.value ?? ''));
  const fallbacks = responses.filter((node) => node.key === 'default' && !isError(node));
  const answers = (successes.length > 0 ? successes : fallbacks).map((node) => ({
    status: node.key,
    node: node.resolved,
    content: /^20[45]$/.test(node.key)
      ? undefined
      : chooseContent(offersOf(node.resolved, produces, schemas)),
  }));
  const isDownload =
    method === 'GET' && answers.length === 0 && responses.some(({ key }) => /^30[1237]$/.test(key));
  const described = isDownload ? download : unite(answers.flatMap((answer) => answer.content ?? []));
  const content = method === 'HEAD' ? undefined : described;
  const isEmptyByStatus = answers.length > 0 && answers.every(({ status }) => /^20[45]$/.test(status));
  const immediate = answers.filter(({ status }) => status !== '202');
  return {
    content,
    immediateContent:
      immediate.length < answers.length
        ? unite(immediate.flatMap((answer) => answer.content ?? []))
        : undefined,
    statuses: responses.map(({ key }) => key),
    stream: readStream(
      operation,
      answers.map(({ node }) => node),
      produces,
      schemas,
    ),
    mayBeEmpty: answers.some((answer) => !answer.content),
    isUndescribed: !content && !isEmptyByStatus,
    headers: answers.flatMap(({ node }) => node.children('headers').map(({ key }) => key.toLowerCase())),
  };
}
