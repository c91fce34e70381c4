import { maxDepth } from '../common/json.js';
import { isList, isObject, ownProperty } from '../common/plain-object.js';
import { foldKey, type Filters, type Mask } from './filters.js';
import { maskElements, maskLabelled } from './labelled-text.js';
import { secretScrubber } from './secret-text.js';

const credentialHeader = /^(proxy|x)?authorization$|^(set)?cookie$/;
const shortWord = /^[a-z]{1,5}$/;
const likelySecret =
  /(pass(word|wd|phrase|code)(confirm(ation)?|hash|\d)?|clientassertion|secret|(?<!page|next|continuation)token|signature|credentials?|sessionid|(accesskey|googleaccess)id|(api|app|application|access|auth|master|private|secret|subscription)key)$|^x?(auth|jwt|pwd|sig)$/;

/** What one call must keep to itself. */
export interface Secrets {
  readonly values: Iterable<string>;
  readonly keys: Iterable<string>;
  /** What the call sent. Secrets in it are hidden wherever a server repeats them. */
  readonly sent: unknown;
}

interface Found {
  readonly first: Set<string>;
  readonly last: Set<string>;
  readonly seen: Set<unknown>;
}

/** Makes copies that are safe to print. It never alters what it is given. */
export class Redaction {
  private readonly secretKeys: Set<string>;
  private readonly whole: Mask = () => this.filters.replacement;
  private readonly scrubFirst: Mask;
  /** A user's filter says how its key's value shows under that key. Only then is it hidden everywhere else. */
  private readonly scrubLast: Mask;
  /** Hides the known secrets in a text, and nothing else. */
  readonly scrub: Mask = (text) => this.scrubLast(this.scrubFirst(text));

  /** Unless `isForPrint`, it applies no filter and guesses at no key in what it is given. */
  constructor(
    private readonly filters: Filters,
    secrets: Secrets,
    private readonly isForPrint: boolean,
  ) {
    this.secretKeys = new Set(Array.from(secrets.keys, foldKey));
    const found = { first: new Set(secrets.values), last: new Set<string>(), seen: new Set() };
    this.collect(secrets.sent, undefined, found);
    // A program must still read "is too short" where the password was "short".
    const scrubber = (values: Set<string>): Mask =>
      secretScrubber(
        [...values].filter((value) => isForPrint || !shortWord.test(value)),
        filters.replacement,
      );
    this.scrubFirst = scrubber(found.first);
    this.scrubLast = scrubber(found.last);
  }

  text(text: string): string {
    if (!this.isForPrint) return this.scrub(text);
    const maskFor = (key: string): Mask | undefined => this.maskFor(key);
    const masked = maskLabelled(maskElements(this.scrubFirst(text), maskFor), maskFor);
    const withoutUser = masked.replace(/(?<=:\/\/)[^\s/?#"]{1,1000}(?=@)/g, this.whole);
    return this.scrubLast(this.filters.patterns.reduce((result, mask) => mask(result), withoutUser));
  }

  /** With `keepsMessages`, what a server says about a secret stays, as in `{ password: ['is too short'] }`. */
  value(value: unknown, keepsMessages = false, depth = 0): unknown {
    if (isScalar(value)) {
      const text = this.text(String(value));
      return text === String(value) && value !== Infinity && value !== -Infinity ? value : text;
    }
    if (depth > maxDepth) return this.filters.replacement;
    const inner = (item: unknown): unknown => this.value(item, keepsMessages, depth + 1);
    if (isList(value)) return value.map(inner);
    if (!isObject(value)) return value;
    const entries = Object.entries(value).map(([key, item]) => {
      const mask = this.maskFor(keyIn(value, key));
      const stays = !mask || item === null || (keepsMessages && mask === this.whole && this.isMessage(item));
      return [
        this.isForPrint ? this.scrub(key) : key,
        stays ? inner(item) : mask(isScalar(item) ? this.scrubFirst(String(item)) : ''),
      ];
    });
    return Object.fromEntries(entries);
  }

  headers(headers: Headers): Record<string, string> {
    const hide = ([name, value]: [string, string]): [string, string] => [
      name,
      this.maskFor(name)?.(this.scrubFirst(value)) ?? this.text(value),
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

  private isMessage(item: unknown): boolean {
    return isList(item) ? !this.isForPrint || item.every(isSentence) : !this.isForPrint && isSentence(item);
  }

  /** What is known of a key, which may be a path, as in `user[password]`. */
  private read(key: string): { isSecret: boolean; looksSecret: boolean; filter: Mask | undefined } {
    const whole = foldKey(key);
    const parts = [whole, ...whole.split(/[.:/[\]]+/)];
    return {
      isSecret: parts.some((part) => this.secretKeys.has(part) || credentialHeader.test(part)),
      looksSecret: parts.some((part) => likelySecret.test(part)),
      filter: parts.map((part) => this.filters.keys.get(part)).find(Boolean),
    };
  }

  /** A user's filter outranks only a guess. */
  private maskFor(key: string): Mask | undefined {
    const { isSecret, looksSecret, filter } = this.read(key);
    if (isSecret) return this.whole;
    return this.isForPrint ? (filter ?? (looksSecret ? this.whole : undefined)) : undefined;
  }

  private collect(value: unknown, into: Set<string> | undefined, found: Found): void {
    if (isScalar(value)) into?.add(String(value));
    if (typeof value !== 'object' || value === null || found.seen.has(value)) return;
    found.seen.add(value);
    const hasPairs =
      value instanceof Headers || value instanceof URLSearchParams || value instanceof FormData;
    for (const [key, item] of hasPairs ? value : Object.entries<unknown>({ ...value })) {
      const { isSecret, looksSecret, filter } = this.read(keyIn(value, key));
      const guessed = looksSecret ? found[filter ? 'last' : 'first'] : undefined;
      this.collect(item, isSecret ? found.first : (into ?? guessed), found);
      if (typeof item !== 'string' || !credentialHeader.test(foldKey(key))) continue;
      // A server repeats the token without its scheme, and a cookie's value without its name.
      for (const part of item.split(';')) found.first.add(part.trim().replace(/^[^\s=]+[\s=]/, ''));
    }
  }
}

/** The name that a value goes by. A JSON Patch operation holds it in its path. */
function keyIn(holder: object, key: string): string {
  const path = key === 'value' && ownProperty(holder, 'op') !== undefined && ownProperty(holder, 'path');
  return typeof path === 'string' ? path : key;
}

const isSentence = (value: unknown): boolean => typeof value === 'string' && value.includes(' ');

function isScalar(value: unknown): value is string | number | bigint {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint';
}
