import { plain, singular } from '../names/words.js';
import type { Operation } from '../openapi/api.js';
import { isJson } from '../openapi/media-types.js';
import { pathKeysOf, segmentsOf } from '../openapi/route.js';
import { itemsOf, propertiesOf, propertyOf, type Property, type Shape } from '../openapi/shape.js';
import type { ListPlace } from '../paging/find-cursor.js';
import { isEnvelopeKey } from '../paging/find-list.js';
import { listOf, signOfPages } from '../paging/find-walk.js';
import type { Endpoint } from '../plan/class-plan.js';
import { isAside, usualPayload } from '../plan/envelope.js';
import { recordOf } from '../plan/merge-shapes.js';
import type { Guesses } from './guesses.js';

function identifies(shape: Shape | undefined, { path }: Operation): boolean {
  const own = plain(pathKeysOf(path).at(-1) ?? 'id');
  return propertiesOf(shape).some(
    ({ key }) => /^(id|[gsu]id|uuid|name|slug|key|number)$|.id$/.test(plain(key)) || plain(key) === own,
  );
}

/** The one record in a response that holds nothing else of substance. */
function enclosed(operation: Operation): Property | undefined {
  const { content, immediateContent = content } = operation.result;
  const whole = immediateContent && isJson(immediateContent) ? immediateContent.shape : undefined;
  const [only, other] = propertiesOf(whole).filter(({ key }) => !isAside(key) && key !== 'includes');
  // Kubernetes keeps an object's identity under `metadata`, beside its one `spec`.
  const isRecordItself = propertyOf(propertyOf(whole, 'metadata')?.shape, 'name') !== undefined;
  return only && !other && !isRecordItself && identifies(recordOf(only.shape), operation) ? only : undefined;
}

/** Unwraps each resource whose items are answered in an envelope, such as `{ ssh_key: {…} }`. */
export function guessRecordEnvelopes(guesses: Guesses): void {
  const onItems = guesses.api.operations.filter(
    ({ path, method }) => segmentsOf(path).at(-1) === '{}' && /^(GET|PUT|PATCH)$/.test(method),
  );
  const seen = new Set<string>();
  for (const operation of onItems.sort((a, b) => Number(b.method === 'GET') - Number(a.method === 'GET'))) {
    const outline = segmentsOf(operation.path).join('/');
    const record =
      seen.has(outline) || usualPayload(operation)?.unwrap !== undefined ? undefined : enclosed(operation);
    seen.add(outline);
    if (record) guesses.forResource(operation.path, { unwrap: record.key });
  }
}

const isAboutPages = (key: string) =>
  isAside(key) ||
  /pag(e|ing|ination)|cursor|token|next|meta|more|^(start|offset|limit|max|size|islast|expand|self|url)/i.test(
    key,
  );

/** Whether an envelope holds nothing but its list, and counts or tokens. */
function holdsOnlyList({ result }: Operation, path: string): boolean {
  const outer = propertiesOf(result.content?.shape);
  const holder = outer.find(({ key }) => path.startsWith(`${key}.`));
  const isAround = ({ key }: Property) =>
    key === path || key === holder?.key || `${holder?.key ?? ''}.${key}` === path;
  const isWellHeld = !holder || isEnvelopeKey(holder.key);
  return (
    isWellHeld &&
    [...outer, ...propertiesOf(holder?.shape)].every((one) => isAround(one) || isAboutPages(one.key))
  );
}

/** The list that a call without pages is about: the one that its path names, or that of a mere envelope. */
function wholeList(operation: Operation): ListPlace | undefined {
  const list =
    operation.method === 'GET' && signOfPages(operation) === undefined ? listOf(operation) : undefined;
  const [key = '', tail = ''] = [list?.path?.split('.').at(-1), segmentsOf(operation.path).at(-1)];
  const isSubject =
    isEnvelopeKey(key) || plain(tail).includes(plain(singular(key))) || plain(key).endsWith(plain(tail));
  return isSubject && !tail.includes('{}') && !isAside(key) ? list : undefined;
}

/** Makes each list that can be walked a lazy collection, and unwraps those that have one page. */
export function guessList(guesses: Guesses, { operation, response, walk }: Endpoint, isSure: boolean): void {
  const list = walk ?? wholeList(operation);
  if (!response || response.paginator || !list) return;
  const unwrap = itemsOf(response.shape) ? undefined : list.path;
  // A collection's pages keep their envelopes. What a search answers beside its hits may be the point of it.
  const isCollection =
    walk && operation.method === 'GET' && !segmentsOf(operation.path).at(-1)?.includes('{}');
  if (unwrap !== undefined && !isCollection && !holdsOnlyList(operation, unwrap)) return;
  // A paginator that is in doubt is left out, so that its warning stays until the user settles it.
  const paginate = walk && isSure ? { [walk.paginator.name]: walk.paginator.options ?? {} } : undefined;
  if (unwrap !== undefined || paginate)
    guesses.forOperation(operation, {
      ...(unwrap !== undefined && { unwrap }),
      ...(paginate && { paginate }),
    });
}

/** Takes `{ data: {…} }` off the request and the response of a plain call. */
export function guessCallEnvelopes(guesses: Guesses, { operation, response, role, walk }: Endpoint): void {
  const isData = ({ key, shape }: Property) => isEnvelopeKey(key) && recordOf(shape) !== undefined;
  const [sent, sentToo] = propertiesOf(operation.body?.shape);
  if (
    !role &&
    sent &&
    !sentToo &&
    isData(sent) &&
    operation.method !== 'DELETE' &&
    !walk &&
    !response?.paginator
  )
    guesses.forOperation(operation, { wrap: sent.key });
  const [given, givenToo] = propertiesOf(response?.shape).filter(({ key }) => !isAside(key));
  if (
    !role &&
    response?.unwrap === undefined &&
    given &&
    !givenToo &&
    isData(given) &&
    !walk &&
    signOfPages(operation) === undefined
  )
    guesses.forOperation(operation, { unwrap: given.key });
}
