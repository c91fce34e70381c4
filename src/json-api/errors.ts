import { isList, ownProperty, readPath } from '../common/plain-object.js';

/** The messages of a document's `errors`, by the pointer to their field. */
export function messagesIn(document: unknown): Record<string, string[]> {
  const errors = ownProperty(document, 'errors');
  const messages = new Map<string, string[]>();
  for (const error of isList(errors) ? errors : []) {
    const message = ['detail', 'title', 'code'].map((key) => ownProperty(error, key)).find((text) => text);
    if (typeof message !== 'string') continue;
    const pointer = readPath(error, 'source.pointer');
    // What lies below a relationship is linkage, which is no part of the record.
    const field = /^\/?data\/(attributes\/.+|relationships\/[^/]+|id$)/.exec(
      typeof pointer === 'string' ? pointer : '',
    );
    const key = field ? `/data/${field[1] ?? ''}` : 'base';
    messages.set(key, [...(messages.get(key) ?? []), message]);
  }
  return Object.fromEntries(messages);
}
