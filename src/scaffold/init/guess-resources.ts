import { plain } from '../names/words.js';
import { present, propertyOf, scalarOf } from '../openapi/shape.js';
import type { Attribute } from '../plan/class-plan.js';
import type { Resource } from '../plan/resource.js';
import { isPartial } from '../plan/roles.js';
import type { Guesses } from './guesses.js';

/** `POST /search` beside `GET /search` is the same question with a body, and saves nothing. */
function isQueryByPost({ family: { save, find, hasItemPath, record, collection } }: Resource): boolean {
  if (!save || !find || hasItemPath || save.call.operation.method !== 'POST') return false;
  const keys = save.body.properties().map(({ key }) => key);
  const asked = keys.filter((key) => find.operation.parameters.some((one) => one.key === key));
  const stored = keys.filter((key) => propertyOf(record, key));
  return (
    /search|query|find|filter|lookup|list/i.test(collection.at(-1) ?? '') ||
    asked.length > keys.length / 2 ||
    stored.length < keys.length / 2
  );
}

/** An `{index}` that ends an item's path is the record's `number`, its place among those of its parent. */
function numberFor(param: Attribute, { address, family }: Resource): string | undefined {
  const isIndex = address.isExternal && param === address.params.at(-1) && plain(param.key) === 'index';
  const number = isIndex ? propertyOf(family.record, 'number') : undefined;
  return number && scalarOf(number.shape)?.kind === 'number' ? number.key : undefined;
}

export function guessResource(guesses: Guesses, resource: Resource): void {
  const { family, address, plan } = resource;
  const { create, save } = family;
  const { path } = family.address.operation;
  if (save && isQueryByPost(resource)) {
    guesses.forOperation(save.call.operation, { static: true });
    return;
  }

  const source = address.isExternal ? address.params.at(-1)?.source : undefined;
  const params = address.params.flatMap((param) => {
    // `{AccountSid}` is the record's `account_sid`, also where the document doesn't promise that.
    const isTwin = ({ key, decorator, shape }: Attribute) =>
      decorator !== 'Param' &&
      scalarOf(shape) !== undefined &&
      plain(key) === plain(param.key) &&
      /.id$/.test(plain(key));
    const holder =
      param.source === source && source
        ? source.join('.')
        : (plan.attributes.find(isTwin)?.key ?? numberFor(param, resource));
    return holder === undefined ? [] : [[param.key, holder] as const];
  });
  if (params.length > 0) guesses.forResource(path, { params: Object.fromEntries(params) });

  const id =
    plan.attributes.find(({ name }) => name === plan.id) ??
    plan.attributes.find(({ key }) => key === source?.join('.'));
  if (id?.decorator === 'Write' && create && !id.isNeeded && plain(id.key).endsWith('id')) {
    const isInUpdate = propertyOf(save?.body, id.key)?.required ?? false;
    // A creation sends a read-only id too, but only under the key that it is read by.
    if (!isInUpdate && (id.writeKey ?? id.key) === id.key) guesses.forResource(path, { readOnly: [id.key] });
  }

  if (save?.call.operation.method === 'PUT' && isPartial(save))
    guesses.forResource(path, { payload: 'changed' });
}

/** An entry, even an empty one, has a 202's job left out of the record that a write may answer with. */
export function guessJobs(guesses: Guesses, { family }: Resource): void {
  const isJobBeside = ({ method, path, result }: Guesses['api']['operations'][number]) =>
    method !== 'GET' &&
    method !== 'DELETE' &&
    [family.address, family.all].some((call) => call?.operation.path === path) &&
    result.immediateContent !== undefined &&
    present(result.immediateContent.shape) === family.record &&
    result.content?.shape !== result.immediateContent.shape;
  if (guesses.api.operations.some(isJobBeside)) guesses.forResource(family.address.operation.path, {});
}
