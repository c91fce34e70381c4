import type { Operation } from '../openapi/api.js';
import { itemsOf, unknownShape } from '../openapi/shape.js';
import { isTokenInput } from './find-cursor.js';
import { countsOf, settledBy } from './find-numbered.js';
import type { Paginator } from './paginator.js';
import { fieldsOf, inputsOf, isOfKind, placeOf, type Input } from './signs.js';

/** The share of a document's paginators that have to agree for another operation to follow them. */
const consensus = 0.75;

/** "An offset to the next page, returned by the API" is usually returned as `next_page.offset`. */
function describedSource({ key, word, description = '' }: Input): string | undefined {
  return word === 'offset' && /next page/i.test(description) ? `next_page.${key}` : undefined;
}

/** Pages for an operation whose description is incomplete, from what the others show. Each comes with a warning. */
export class LikelyPaginators {
  readonly #known: readonly Paginator[];

  constructor(paginators: readonly (Paginator | undefined)[]) {
    this.#known = paginators.filter((one) => one !== undefined);
  }

  for(operation: Operation): Paginator | undefined {
    return this.#cursor(operation) ?? this.#pageNumber(operation) ?? this.#linkHeader(operation);
  }

  /** Where most operations with this parameter read its next value. */
  #usualSource(param: string): string | undefined {
    const sources = this.#known
      .filter(({ name, options }) => name === 'cursor' && options?.param === param)
      .map(({ options }) => options?.from);
    const usual = [...new Set(sources)].find(
      (source) => sources.filter((one) => one === source).length >= consensus * sources.length,
    );
    return typeof usual === 'string' && !usual.includes('.-1.') ? usual : undefined;
  }

  /** The request takes a token that the response doesn't describe. */
  #cursor(operation: Operation): Paginator | undefined {
    const inputs = inputsOf(operation);
    for (const input of inputs.filter((one) => isTokenInput(one, inputs))) {
      const from = this.#usualSource(input.key) ?? describedSource(input);
      if (from === undefined) continue;
      operation.warn(
        `the response doesn't show the next "${input.key}"; it is taken to be at "${from}"${settledBy(operation)}`,
      );
      return { name: 'cursor', options: { ...placeOf(input, operation), from } };
    }
    return undefined;
  }

  /** The response numbers its pages, and the request doesn't describe the parameter. */
  #pageNumber(operation: Operation): Paginator | undefined {
    const fields = fieldsOf(operation.result.content?.shape).filter((one) => isOfKind(one, 'number'));
    const [page, next] = ['page', 'nextpage'].map((word) => fields.find((one) => one.word === word));
    if (!page || operation.method !== 'GET') return undefined;
    const { totalPages } = countsOf(operation, fields);
    const paginator: Paginator | undefined = next
      ? { name: 'cursor', options: { param: page.key, from: next.path } }
      : this.#known.find(
          ({ options = {} }) =>
            options.param === page.key && !options.in && totalPages && options.totalPages === totalPages,
        );
    if (paginator)
      operation.warn(
        `the response has a "${page.key}" that the request lacks; it is taken to be a query parameter${settledBy(operation)}`,
      );
    return paginator;
  }

  #linkHeader(operation: Operation): Paginator | undefined {
    const isBareList = operation.method === 'GET' && itemsOf(operation.result.content?.shape ?? unknownShape);
    if (!isBareList || !this.#known.some(({ name }) => name === 'linkHeader')) return undefined;
    operation.warn(
      `the response shows no Link header; it is taken to have one, as other lists do${settledBy(operation)}`,
    );
    return { name: 'linkHeader' };
  }
}
