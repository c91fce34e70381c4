import { ParamError } from '../../common/errors.js';
import { scalarText } from './query.js';

/** Headers in any usual form. In an object, `undefined` removes a header that was set further out. */
export type HeaderValues =
  | Headers
  | Iterable<readonly [string, string]>
  | Readonly<Record<string, string | number | boolean | null | undefined>>;

/** A request's `Headers`, or a map by lower-case name. */
export type HeaderTarget = Pick<Headers, 'set'>;

/** `Headers.set` would trim a line break at either end, and would quote the value in its error. */
export function setHeader(headers: HeaderTarget, name: string, value: string): void {
  if (/[\r\n]/.test(value)) throw new ParamError(`The value of the header ${name} holds a line break`);
  if (/[^\t\x20-\x7e\x80-\xff]/.test(value)) {
    throw new ParamError(
      `The value of the header ${name} holds a character that HTTP can't carry: encode it`,
    );
  }
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) throw new ParamError(`${JSON.stringify(name)} is no header name`);
  headers.set(name.toLowerCase(), value);
}

/** Returns the names that it set or removed, in lower case. */
export function applyHeaders(headers: Map<string, string>, values: HeaderValues | undefined): string[] {
  if (!values) return [];
  const entries: Iterable<readonly [string, unknown]> =
    Symbol.iterator in values ? values : Object.entries(values);
  return [...entries].map(([name, value]) => {
    if (value === undefined || value === null) headers.delete(name.toLowerCase());
    else setHeader(headers, name, scalarText(value, name));
    return name.toLowerCase();
  });
}

/** Headers that describe the message and say nothing of who sends it, so any origin may see them. */
export const harmlessHeader =
  /^(accept|content-|if-)|^(range|user-agent|cache-control|x-request-id|traceparent)$/;
