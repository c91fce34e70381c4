import { maxDepth } from '../common/json.js';
import { isList, isObject, mapValues, own } from '../common/plain-object.js';
import { foldKey, type Filters, type Mask } from './filters.js';
import { maskLabelled, secretScrubber } from './secret-text.js';

const credentialHeader = /^(proxy)?authorization$|^(set)?cookie$/;
const likelySecret =
  /(pass(word|wd|phrase)(confirmation)?|secret|token|signature|credentials?|sessionid|(api|access|auth|private|secret|subscription)key)$/;

/** What one call must keep to itself. */
export interface Secrets {
  readonly values: Iterable<string>;
  readonly keys: Iterable<string>;
  /** What the call sent. Secrets in it are hidden wherever a server repeats them. */
  readonly sent: unknown;
}

/** Makes copies that are safe to print. It never alters what it is given. */
export class Redaction {
  private readonly secretKeys: Set<string>;
  private readonly whole: Mask = () => this.filters.replacement;
  /** Hides the known secrets in a text, and nothing else. */
  readonly scrub: Mask;

  constructor(
    private readonly filters: Filters,
    secrets: Secrets,
  ) {
    this.secretKeys = new Set(Array.from(secrets.keys, foldKey));
    const values = new Set(secrets.values);
    this.collect(secrets.sent, false, values, new Set());
    this.scrub = secretScrubber(values, filters.replacement);
  }

  text(text: string): string {
    const masked = maskLabelled(this.scrub(text), (key) => this.maskFor(key));
    const withoutUser = masked.replace(/(?<=:\/\/)[^\s/@?#]{1,1000}(?=@)/g, this.whole);
    return this.filters.patterns.reduce((result, mask) => mask(result), withoutUser);
  }

  /** With `keepsMessages`, a list under a hidden key stays, as in `{ password: ['is too short'] }`. */
  value(value: unknown, keepsMessages = false, depth = 0): unknown {
    if (typeof value === 'string') return this.text(value);
    if (typeof value === 'number' || typeof value === 'bigint') {
      return this.scrub(String(value)) === String(value) ? value : this.filters.replacement;
    }
    if (depth > maxDepth) return this.filters.replacement;
    if (isList(value)) return value.map((item) => this.value(item, keepsMessages, depth + 1));
    if (!isObject(value)) return value;
    // A JSON Patch operation holds the key in its path.
    const patched = typeof own(value, 'op') === 'string' && this.maskFor(String(own(value, 'path')));
    return mapValues(value, (item, key) => {
      const mask = (key === 'value' && patched) || this.maskFor(key);
      if (!mask || item === null || (keepsMessages && isList(item))) {
        return this.value(item, keepsMessages, depth + 1);
      }
      return isScalar(item) ? mask(this.scrub(String(item))) : mask('');
    });
  }

  headers(headers: Headers): Record<string, string> {
    const hide = ([name, value]: [string, string]): [string, string] => [
      name,
      this.maskFor(name)?.(value) ?? this.text(value),
    ];
    return Object.fromEntries(Array.from(headers, hide));
  }

  /** A copy of an error and its causes that keeps only what can be redacted. */
  error(error: unknown, depth = 0): Error {
    if (!isObject(error)) return new Error(this.text(String(error)));
    const text = (value: unknown): string => (typeof value === 'string' ? this.text(value) : '');
    const cause = error.cause ?? (isList(error.errors) ? error.errors[0] : undefined);
    const copy = new Error(
      text(error.message),
      cause && depth < 5 ? { cause: this.error(cause, depth + 1) } : {},
    );
    const code = typeof error.code === 'string' && { code: error.code };
    return Object.assign(copy, { name: text(error.name), stack: text(error.stack) }, code);
  }

  /** A key may be a path, as in `user[password]`. A user's filter outranks only a guess. */
  private maskFor(key: string): Mask | undefined {
    const whole = foldKey(key);
    const parts = [whole, ...whole.split(/[./[\]]+/)];
    if (parts.some((part) => this.secretKeys.has(part) || credentialHeader.test(part))) return this.whole;
    const filter = parts.map((part) => this.filters.keys.get(part)).find(Boolean);
    return filter ?? (parts.some((part) => likelySecret.test(part)) ? this.whole : undefined);
  }

  private collect(value: unknown, isSecret: boolean, found: Set<string>, seen: Set<unknown>): void {
    if (isSecret && isScalar(value)) found.add(String(value));
    if (typeof value !== 'object' || value === null || seen.has(value) || ArrayBuffer.isView(value)) return;
    seen.add(value);
    const hasPairs =
      value instanceof Headers || value instanceof URLSearchParams || value instanceof FormData;
    for (const [key, item] of hasPairs ? value : Object.entries<unknown>({ ...value })) {
      this.collect(item, isSecret || this.maskFor(key) === this.whole, found, seen);
      if (typeof item !== 'string' || !credentialHeader.test(foldKey(key))) continue;
      // A server repeats the token without its scheme, and a cookie's value without its name.
      for (const part of item.split(';')) found.add(part.trim().replace(/^[^\s=]+[\s=]/, ''));
    }
  }
}

function isScalar(value: unknown): value is string | number | bigint {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint';
}
