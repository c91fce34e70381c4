import { plain } from '../names/words.js';
import type { Operation } from '../openapi/api.js';
import { alternativesOf, itemsOf, propertyOf, scalarOf, type Shape } from '../openapi/shape.js';
import type { Paginator } from './paginator.js';
import { isOfKind, isSingleValue, placeOf, type Field, type Input } from './signs.js';

const tokenInput =
  /^((next|start|starting)?(page|paging|pagination|continuation|scroll|skip)?(token|cursor|marker)|continue|continuation|(page)?after|aftercursor|next(page)?|bookmark|scrollid|pagekey|exclusivestart\w+)$/;
const tokenField =
  /^(next(page|paging|continuation|forward)?(cursor|token|marker|key)|(end|after)cursor|continuation(token)?|continue|lastevaluated\w+)$/;
const tokenPath = /(cursors?|next|paging|pagination)after$|cursors?next$|nextpage(offset|token|cursor)$/;

const saysToken = ({ description = '' }: Input | Field) =>
  /\b(token|cursor|opaque|marker)\b/i.test(description);

/** Whether a parameter takes back what a page gave. */
export function isTokenInput(input: Input, all: readonly Input[]): boolean {
  const { word, description = '' } = input;
  if (isOfKind(input, 'boolean')) return false;
  // A bare `token` is more often a credential.
  if (word === 'token') return /pagina|next page|continu/i.test(description);
  if (/^(page|offset|start|from|position)$/.test(word) && isOfKind(input, 'string') && saysToken(input))
    return true;
  return (
    tokenInput.test(word) || all.some((one) => one.word === word && one.description === 'Pagination token')
  );
}

export function isNextUrl(field: Field, fields: readonly Field[]): boolean {
  const { word, path, shape, description = '' } = field;
  const scalar = scalarOf(shape);
  if (!isSingleValue(field) || (scalar && scalar.kind !== 'string')) return false;
  if (/next(page|records)?(url|uri|link|href)$|links?(pages)?next(page)?$/.test(plain(path))) return true;
  if (!/^next(page)?$/.test(word)) return false;
  const looksLikeUrl = /^ur[il]/.test(scalar?.format ?? '') || /^(https?:)?\//.test(scalar?.example ?? '');
  if (looksLikeUrl || /\b(url|uri|link)\b/i.test(description)) return true;
  // Django REST framework's envelopes.
  const has = (sibling: string) => fields.some((one) => one.path === sibling);
  return has('previous') && (has('count') || has('results')) && !saysToken(field) && !scalar?.example;
}

const hasMoreOf = (fields: readonly Field[]) =>
  fields.find(
    (one) =>
      /^(has(more|next)(page|results|items)?|(is)?truncated|more)$/.test(one.word) &&
      isOfKind(one, 'boolean'),
  );

/** The field that gives the token for an input, by the likeliest rule that finds one. */
function sourceOf(input: Input, fields: readonly Field[]): Field | undefined {
  const candidates = fields.filter(
    (one) => !isOfKind(one, 'boolean') && (isSingleValue(one) || one.word.startsWith('lastevaluated')),
  );
  const rules: ((field: Field) => boolean)[] = [
    ({ word }) => word === `next${input.word}`,
    ({ word }) => word === input.word && word.startsWith('next'),
    ({ word }) => tokenField.test(word),
    ({ path }) => tokenPath.test(plain(path)),
    (field) => /^next(page)?$/.test(field.word) && !isOfKind(field, 'number'),
    ({ word }) => word === input.word,
  ];
  return rules.map((rule) => candidates.find(rule)).find(Boolean);
}

/** A cursor that is the id of the last item. Only a flag can tell the last page then. */
function lastIdCursor(
  inputs: readonly Input[],
  fields: readonly Field[],
  list: ListPlace,
  operation: Operation,
): Paginator | undefined {
  const input = inputs.find(({ word }) => /^((starting|start)?after|afterid)$/.test(word));
  const hasMore = hasMoreOf(fields)?.path;
  const haveIds = alternativesOf(itemsOf(list.shape) ?? list.shape).every((one) => propertyOf(one, 'id'));
  const ofItem = list.path !== undefined && haveIds ? `${list.path}.-1.id` : undefined;
  const from = fields.find(({ word }) => word === 'lastid')?.path ?? ofItem;
  return input && hasMore && from
    ? { name: 'cursor', options: { ...placeOf(input, operation), from, hasMore } }
    : undefined;
}

export interface ListPlace {
  /** Nothing where the body is the list. */
  readonly path: string | undefined;
  readonly shape: Shape;
}

export function findCursor(
  operation: Operation,
  inputs: readonly Input[],
  fields: readonly Field[],
  list: ListPlace,
): Paginator | undefined {
  // Of two tokens, a response's `NextToken` belongs in the one that has its name.
  const namesakes = inputs.filter(
    (input) => isTokenInput(input, inputs) && sourceOf(input, fields)?.word.endsWith(input.word),
  );
  for (const input of new Set([...namesakes, ...inputs])) {
    const isToken = isTokenInput(input, inputs);
    const isTextOffset = /^(page|offset)$/.test(input.word) && isOfKind(input, 'string');
    const field =
      isToken || isTextOffset
        ? sourceOf(input, fields)
        : fields.find(
            (one) => one.word === `next${input.word}` && isOfKind(one, 'string') && !input.required,
          );
    // A number under the parameter's own name is the page that was asked for.
    const isEcho =
      field?.word === input.word &&
      !isToken &&
      (input.word === 'page' ||
        !isOfKind(field, 'string') ||
        fields.some(({ word }) => /^(total|limit)/.test(word)));
    const header = isToken
      ? operation.result.headers.find((name) =>
          /next-?(page-?)?(token|cursor|marker|page)$|continuation(-?token)?$/.test(name),
        )
      : undefined;
    const from = field && !isEcho ? field.path : header && { header };
    if (!from) continue;
    const flag = hasMoreOf(fields);
    return {
      name: 'cursor',
      options: { ...placeOf(input, operation), from, hasMore: flag?.required ? flag.path : undefined },
    };
  }
  return lastIdCursor(inputs, fields, list, operation);
}
