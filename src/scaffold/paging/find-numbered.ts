import { plain } from '../names/words.js';
import type { Operation } from '../openapi/api.js';
import { scalarOf, type Property } from '../openapi/shape.js';
import { isTokenInput } from './find-cursor.js';
import type { Paginator, PaginatorOption } from './paginator.js';
import { isOfKind, placeOf, type Field, type Input } from './signs.js';

const pageInput = /^(page(number|num|no|nr|index)?|currentpage)$/;
const offsetInput = /^((page|result|start)?offset|skip(count)?|start(at|index|position|row)|firstresult)$/;
export const sizeInput =
  /^(perpage|(page)?(size|limit)|max(results|items|records|resultcount|pagesize)?|count|take|top|rows|(items|results)perpage)$/;

/** The number of the first page or record, where the document states it. */
export function statedStart({ shape, description = '' }: Property): number | undefined {
  const stated = [scalarOf(shape)?.default, scalarOf(shape)?.minimum].find(
    (one) => one === '0' || one === '1',
  );
  if (stated) return Number(stated);
  if (
    /\b(zero|0)[- ](based|indexed)|(start\w*|begin\w*) (at|from|with) (0|zero)\b|\(0\.\./i.test(description)
  )
    return 0;
  return undefined;
}

export function firstPage(input: Property, operation: Operation): number {
  const stated = statedStart(input);
  if (stated === undefined && !/\b(1|one)\b/i.test(input.description ?? '')) {
    operation.warn(
      `"${input.key}" has no default or minimum; pages are taken to count from 1${settledBy(operation)}`,
    );
  }
  return stated ?? 1;
}

/** Ends a warning about pages with the entry that settles it. */
export const settledBy = ({ method, path }: Operation): string =>
  `; to settle it, set operations["${method} ${path}"].paginate in kyrie.config.json`;

/** Where a response gives the number of records, and that of pages. */
export function countsOf(
  operation: Operation,
  fields: readonly Field[],
): Record<'total' | 'totalPages', PaginatorOption> {
  const counter = (pattern: RegExp): PaginatorOption => {
    const header = operation.result.headers.find((name) => pattern.test(plain(name.replace(/^x-/, ''))));
    const field = fields.find((one) => pattern.test(one.word) && isOfKind(one, 'number'));
    return field?.path ?? (header === undefined ? undefined : { header });
  };
  return {
    total: counter(/^total(count|items|results|elements|records|entries)?$/),
    totalPages: counter(/^((total)?pages|pagecount|lastpage|numpages)$/),
  };
}

/** Whether a parameter that is declared as text is sure to hold a number. */
function holdsNumber(input: Input, size: Input | undefined): boolean {
  const { default: initial, example } = scalarOf(input.shape) ?? {};
  const saysNumber = /\b(skip\w*|number|index|zero|position|integer)\b/i.test(input.description ?? '');
  return (
    !isOfKind(input, 'string') ||
    /^\d+$/.test(initial ?? example ?? '') ||
    saysNumber ||
    (size !== undefined && isOfKind(size, 'string'))
  );
}

/** `first` beside `max`, and `start` or `from` beside any size, are offsets where they are numbers and not times. */
function isOffset(input: Input, size: Input | undefined): boolean {
  if (offsetInput.test(input.word)) return true;
  if (
    !size ||
    !isOfKind(input, 'number') ||
    /time|date|epoch|second|block|\bid\b/i.test(input.description ?? '')
  )
    return false;
  return input.word === 'first' ? size.word === 'max' : /^(start|from)$/.test(input.word);
}

function offsetPaginator(
  offset: Input,
  size: Input | undefined,
  total: PaginatorOption,
  operation: Operation,
): Paginator | undefined {
  const { description = '' } = offset;
  if (/page (number|index)|number of pages/i.test(description)) return undefined;
  const start = statedStart(offset) ?? (/\b(1|one)[- ](based|indexed)/i.test(description) ? 1 : undefined);
  if (start === undefined && offset.word === 'startindex')
    operation.warn(`"${offset.key}" is taken to count from 0${settledBy(operation)}`);
  if (!holdsNumber(offset, size))
    operation.warn(`"${offset.key}" is a string, and is taken to count records${settledBy(operation)}`);
  const sizeParam = size?.word === 'max' ? size.key : undefined;
  return {
    name: 'offset',
    options: { ...placeOf(offset, operation), start: start === 1 ? 1 : undefined, sizeParam, total },
  };
}

/** A paginator that counts pages or records. */
export function findNumbered(
  operation: Operation,
  inputs: readonly Input[],
  fields: readonly Field[],
): Paginator | undefined {
  const candidates = inputs.filter(
    (one) =>
      one.in !== 'header' &&
      (isOfKind(one, 'number') || isOfKind(one, 'string') || one.shape.kind === 'unknown') &&
      !scalarOf(one.shape)?.format?.startsWith('date') &&
      !isTokenInput(one, inputs),
  );
  const size = candidates.find(({ word }) => sizeInput.test(word));
  const page = candidates.find(({ word }) => pageInput.test(word));
  const offset = candidates.find((one) => isOffset(one, size));
  const { total, totalPages } = countsOf(operation, fields);
  if (offset && !(page && size?.word.includes('page')))
    return offsetPaginator(offset, size, total, operation);
  if (!page) return undefined;
  if (!holdsNumber(page, size))
    operation.warn(`"${page.key}" is a string, and is taken to count pages${settledBy(operation)}`);
  const start = firstPage(page, operation);
  return {
    name: 'pageNumber',
    options: {
      ...placeOf(page, operation),
      start: start === 1 ? undefined : start,
      total: totalPages ? undefined : total,
      totalPages,
      // Without a count, the walk asks for the page after the last, which some servers refuse.
      endStatuses: (total ?? totalPages) ? undefined : [404],
    },
  };
}
