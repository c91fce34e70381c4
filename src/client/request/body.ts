import { KyrieError, messageOf, ParamError } from '../../common/errors.js';
import { isData } from '../../common/json.js';
import { multipart } from './multipart.js';
import {
  encodeFields,
  flatten,
  scalarText,
  type ArrayFormat,
  type Field,
  type ParamStyles,
} from './query.js';

export type BodyFormat = 'json' | 'form' | 'multipart' | 'merge-patch' | 'json-patch';

/** A string or `Blob` can be sent any number of times, and a stream once. */
export type BodyContent = string | Blob | ReadableStream;

export interface Body {
  readonly content: BodyContent;
  readonly type: string;
  /** The type holds a boundary, so no header may replace it. */
  readonly isMultipart?: boolean;
}

export interface BodyRules {
  readonly format: BodyFormat | undefined;
  readonly arrayFormat: ArrayFormat;
  readonly styles: ParamStyles | undefined;
  readonly stringifyJson: (value: unknown) => string;
}

const form = 'application/x-www-form-urlencoded';
const binary = 'application/octet-stream';

function holdsFile(value: unknown, seen = new Set<unknown>()): boolean {
  if (value instanceof Blob) return true;
  if (!isData(value) || seen.has(value)) return false;
  seen.add(value);
  return Object.values(value).some((item) => holdsFile(item, seen));
}

function partOf([key, values, separator]: Field): [string, string | Blob][] {
  if (values.some((value) => value instanceof Blob)) {
    return values.map((value) => [key, value instanceof Blob ? value : scalarText(value, key)]);
  }
  return [[key, values.map((value) => scalarText(value, key)).join(separator)]];
}

function multipartBody(parts: Iterable<readonly [string, string | Blob]>): Body {
  const content = multipart(parts);
  return { content, type: content.type, isMultipart: true };
}

/** Node's streams are async iterables. Each chunk is pulled only as the last one is sent. */
function streamOf(chunks: AsyncIterable<unknown>): ReadableStream {
  const iterator = chunks[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const next = await iterator.next();
      if (next.done) controller.close();
      else
        controller.enqueue(
          typeof next.value === 'string' ? new TextEncoder().encode(next.value) : next.value,
        );
    },
    async cancel() {
      await iterator.return?.();
    },
  });
}

/** The body for a value that is one already, or `undefined` for data that has yet to be written. */
function readyBody(value: unknown): Body | undefined {
  if (typeof value === 'string') return { content: value, type: 'text/plain;charset=UTF-8' };
  if (value instanceof Blob) return { content: value, type: value.type || binary };
  if (value instanceof URLSearchParams) return { content: value.toString(), type: form };
  if (value instanceof FormData) return multipartBody(value);
  if (value instanceof ReadableStream) {
    if (value.locked) throw new ParamError('The stream has been read already');
    return { content: value, type: binary };
  }
  // The casts add what the tests found: bytes that are not shared, and an async iterator.
  if (value instanceof ArrayBuffer || ArrayBuffer.isView(value)) {
    return { content: new Blob([value as BufferSource]), type: binary };
  }
  if (typeof value === 'object' && value !== null && Symbol.asyncIterator in value) {
    return { content: streamOf(value as AsyncIterable<unknown>), type: binary };
  }
  return undefined;
}

function written(value: unknown, rules: BodyRules): Body {
  const hasFile = holdsFile(value);
  const format = rules.format ?? (hasFile ? 'multipart' : 'json');
  if (hasFile && format !== 'multipart')
    throw new ParamError(`A file can't be sent in the format '${format}'`);
  if (format !== 'form' && format !== 'multipart') {
    return {
      content: rules.stringifyJson(value),
      type: `application/${format === 'json' ? '' : `${format}+`}json`,
    };
  }
  const fields = flatten(value, rules.arrayFormat, rules.styles);
  return format === 'form'
    ? { content: encodeFields(fields), type: form }
    : multipartBody(fields.flatMap(partOf));
}

export function encodeBody(value: unknown, rules: BodyRules): Body | undefined {
  if (value === undefined) return undefined;
  try {
    return (
      (typeof value === 'string' && rules.format === 'json' ? undefined : readyBody(value)) ??
      written(value, rules)
    );
  } catch (error) {
    throw error instanceof KyrieError
      ? error
      : new ParamError(`The body can't be written: ${messageOf(error)}`);
  }
}
