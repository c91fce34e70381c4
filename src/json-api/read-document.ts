import { describe } from '../common/describe.js';
import { isList, isObject, ownProperty, setOwn, type PlainObject } from '../common/plain-object.js';

/** A member's name can't start with `$`, so these never meet an attribute. */
const members = ['meta', 'links', 'relationships'];

function identifierOf(resource: unknown, place: string): { type: string; id: string } {
  const [type, id] = [ownProperty(resource, 'type'), ownProperty(resource, 'id')];
  // Ids should be text, but some servers send numbers.
  const hasId = typeof id === 'string' || typeof id === 'number' || typeof id === 'bigint';
  if (typeof type === 'string' && hasId) return { type, id: String(id) };
  const found = isObject(resource) ? 'lacks one' : `is ${describe(resource)}`;
  throw new Error(`${place} should be a JSON:API resource with a type and an id, but ${found}`);
}

const entriesOf = (value: unknown): [string, unknown][] => (isObject(value) ? Object.entries(value) : []);

// An attribute may hold an object with a `type` and an `id` too, so shape can't tell a resource.
const resources = new WeakSet<object>();

/** Whether a value is a resource as `readDocument` gave it, which no class has made a record of. */
export const isRawResource = (value: unknown): boolean => isObject(value) && resources.has(value);

/** The resources of one document: one flat object for each type and id, however often it is named. */
class Graph {
  private readonly byKey = new Map<string, PlainObject>();

  /** Has only its type and id until `add` meets the resource, which it may never do. */
  private find(resource: unknown, place: string): PlainObject {
    const { type, id } = identifierOf(resource, place);
    const key = JSON.stringify([type, id]);
    let flat = this.byKey.get(key);
    if (!flat) this.byKey.set(key, (flat = { type, id }));
    resources.add(flat);
    return flat;
  }

  add(resource: unknown, place: string): PlainObject {
    const flat = this.find(resource, place);
    for (const [key, value] of entriesOf(ownProperty(resource, 'attributes')))
      if (key !== 'id') setOwn(flat, key, value);
    for (const [key, relationship] of entriesOf(ownProperty(resource, 'relationships'))) {
      // Without `data`, the document doesn't say what the relationship holds.
      const data = ownProperty(relationship, 'data');
      const link = (item: unknown): PlainObject => this.find(item, `the relationship "${key}"`);
      if (data !== undefined)
        setOwn(flat, key, isList(data) ? data.map(link) : data === null ? null : link(data));
    }
    for (const name of members)
      if (ownProperty(resource, name) !== undefined) flat[`$${name}`] = ownProperty(resource, name);
    return flat;
  }
}

/** A document's primary data as flat objects, whose relationships hold one another. They may form cycles. */
export function readDocument(document: unknown): unknown {
  const [data, included, meta] = ['data', 'included', 'meta'].map((key) => ownProperty(document, key));
  if (data === undefined || data === null) return data;
  const graph = new Graph();
  // The primary data comes last, so that it wins where a server includes it again.
  for (const resource of isList(included) ? included : []) graph.add(resource, 'an item of "included"');
  if (isList(data)) return data.map((resource) => graph.add(resource, 'an item of "data"'));
  const flat = graph.add(data, '"data"');
  if (meta !== undefined) flat.$documentMeta = meta;
  return flat;
}
