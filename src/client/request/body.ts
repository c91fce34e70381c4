import { KyrieError, messageOf, ParamError } from '../../common/errors.js';
import { formFields, holdsFile, type FormRules } from './form.js';
import { multipart, type Part } from './multipart.js';
import {
  encodeFields,
  isBytes,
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
  readonly form: FormRules | undefined;
  readonly stringifyJson: (value: unknown) => string;
}

const form = 'application/x-www-form-urlencoded';
const binary = 'application/octet-stream';

function partsOf([key, values, separator]: Field, type: string | undefined): Part[] {
  const contents = values.map((value) =>
    value instanceof Blob ? value : isBytes(value) ? new Blob([value]) : scalarText(value, key),
  );
  return contents.every((content) => typeof content === 'string')
    ? [[key, contents.join(separator), type]]
    : contents.map((content) => [key, content, type]);
}

function multipartBody(parts: Iterable<Part>): Body {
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
  if (isBytes(value)) return { content: new Blob([value]), type: binary };
  if (typeof value === 'object' && value !== null && Symbol.asyncIterator in value) {
    // The test above found the iterator.
    return { content: streamOf(value as AsyncIterable<unknown>), type: binary };
  }
  return undefined;
}

function written(value: unknown, rules: BodyRules): Body {
  // Bytes may be meant for JSON, so they make a body multipart only for a class that expects files.
  const hasFile = holdsFile(value, !rules.format && !!rules.form?.fileParts);
  const format = rules.format ?? (hasFile ? 'multipart' : 'json');
  if (hasFile && format !== 'multipart')
    throw new ParamError(`A file can't be sent in the format '${format}'`);
  if (format !== 'form' && format !== 'multipart') {
    return {
      content: rules.stringifyJson(value),
      type: `application/${format === 'json' ? '' : `${format}+`}json`,
    };
  }
  const { arrayFormat, styles } = rules;
  const { fields, contentTypes } = formFields(
    value,
    format === 'multipart',
    arrayFormat,
    styles,
    rules.form ?? {},
  );
  if (format === 'form') return { content: encodeFields(fields), type: form };
  // The items of a list have the type that was declared for the list.
  const typeOf = ([key]: Field): string | undefined =>
    contentTypes.get(key) ?? contentTypes.get(key.replace(/\[\d*\]$/, ''));
  return multipartBody(fields.flatMap((field) => partsOf(field, typeOf(field))));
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
