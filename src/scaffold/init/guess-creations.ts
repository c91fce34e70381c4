import { plain } from '../names/words.js';
import { segmentsOf } from '../openapi/route.js';
import { present, propertyOf, type ObjectShape } from '../openapi/shape.js';
import { recordOf } from '../plan/merge-shapes.js';
import type { Resource } from '../plan/resource.js';
import { isAlike } from '../plan/roles.js';
import type { Guesses } from './guesses.js';

/** An answer such as `{ id, key, self }`: the record's id, and nothing that would misread as one of its attributes. */
function givesId(answer: ObjectShape, record: ObjectShape): boolean {
  const shared = answer.properties().filter(({ key }) => propertyOf(record, key));
  return (
    shared.some(({ key }) => /^([gs]|uu)?id$/.test(plain(key))) &&
    shared.length >= answer.properties().length / 2 &&
    shared.every(
      ({ key, shape }) => present(shape).kind === present(propertyOf(record, key)?.shape ?? shape).kind,
    )
  );
}

/** Makes `create` of a POST to a collection that answers with the record among other things, or only with its id. */
export function guessCreation(guesses: Guesses, { family }: Resource): void {
  const { create, hasItemPath, collection, record, find } = family;
  if (create ?? !hasItemPath) return;
  const operation = guesses.api.operations.find(
    ({ method, path }) => method === 'POST' && segmentsOf(path).join('/') === collection.join('/'),
  );
  const { content, immediateContent = content } = operation?.result ?? {};
  const [body, answer] = [recordOf(operation?.body?.shape), recordOf(immediateContent?.shape)];
  const keys = new Set(record.properties().map(({ key }) => plain(key)));
  if (!operation || !answer || !body?.properties().some(({ key }) => keys.has(plain(key)))) return;
  // A body that holds the record beside other values isn't made of the record's attributes.
  const unwrap = find?.response?.unwrap;
  if (unwrap !== undefined && recordOf(propertyOf(body, unwrap)?.shape)) return;
  if (unwrap !== undefined && isAlike(recordOf(propertyOf(answer, unwrap)?.shape), record))
    guesses.forOperation(operation, { member: 'create', unwrap });
  else if (givesId(answer, record)) guesses.forOperation(operation, { member: 'create' });
}
