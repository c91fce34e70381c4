import type { DocumentNode } from '../input/document-node.js';
import type { Stream } from './api.js';
import { essenceOf } from './media-types.js';
import type { SchemaReader } from './schema-reader.js';
import { partsOf } from './schema-parts.js';
import { itemsOf, present, unknownShape, type Shape } from './shape.js';

function formatOf(mediaType: string): Stream['format'] | undefined {
  const essence = essenceOf(mediaType);
  if (essence === 'text/event-stream') return 'sse';
  return /[/+](x-)?(ndjson|jsonl|json-?lines|json-seq)$/.test(essence) ? 'ndjson' : undefined;
}

/** The schemas of `data`, where a schema describes whole events, or is a choice between such. */
function dataSchemasOf(schema: DocumentNode, depth = 0): DocumentNode[] {
  const parts = partsOf([schema]);
  const fields = parts.flatMap((part) => part.children('properties'));
  if (fields.some(({ key }) => !/^(data|event|id|retry)$/.test(key))) return [];
  const choices =
    depth > 2 ? [] : parts.flatMap((part) => [...part.children('oneOf'), ...part.children('anyOf')]);
  const chosen = choices.flatMap((choice) => dataSchemasOf(choice, depth + 1));
  return chosen.length > 0 ? chosen : fields.filter(({ key }) => key === 'data');
}

const closingData = '[DONE]';

function eventData(schema: DocumentNode, schemas: SchemaReader): Shape {
  const described = dataSchemasOf(schema);
  if (described.length === 0) return schemas.shapeOf(schema);
  const variants = described
    .map(({ resolved }) => resolved)
    .filter((data) => data.raw('const') !== closingData && data.texts('enum').join() !== closingData)
    .map((data) => {
      if (data.has('contentSchema')) return schemas.shapeOf(data.at('contentSchema'));
      return data.text('contentMediaType')?.includes('json') ? unknownShape : schemas.shapeOf(data);
    });
  return variants.length > 0 ? present({ kind: 'union', variants: [...new Set(variants)] }) : unknownShape;
}

/** The stream that one of an operation's successful responses offers. */
export function readStream(
  operation: DocumentNode,
  responses: readonly DocumentNode[],
  produces: readonly string[],
  schemas: SchemaReader,
): Stream | undefined {
  const offers = responses.flatMap((response) =>
    response.has('schema')
      ? produces.map((mediaType) => ({ mediaType, node: response }))
      : response.children('content').map((node) => ({ mediaType: node.key, node: node.resolved })),
  );
  for (const { mediaType, node } of offers) {
    const format = formatOf(mediaType);
    if (!format) continue;
    const hasItemSchema = node.has('itemSchema');
    const whole = node.at(hasItemSchema ? 'itemSchema' : 'schema');
    // Without `itemSchema`, a stream may be described as the list of its items.
    const schema = !hasItemSchema && itemsOf(schemas.shapeOf(whole)) ? whole.resolved.at('items') : whole;
    const shape = format === 'sse' ? eventData(schema, schemas) : schemas.shapeOf(schema);
    const isRawBody = shape.kind === 'binary' || (shape.kind === 'string' && format === 'ndjson');
    const mentionsEnd = JSON.stringify([operation.value, schema.resolved.value]).includes(closingData);
    return {
      format,
      mediaType,
      item: isRawBody ? unknownShape : shape,
      hasItemSchema,
      isOnlyOffer: offers.every((offer) => formatOf(offer.mediaType)),
      until:
        format === 'sse'
          ? (node.text('x-speakeasy-sse-sentinel') ?? (mentionsEnd ? closingData : undefined))
          : undefined,
    };
  }
  return undefined;
}
