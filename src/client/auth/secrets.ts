import { withoutParams } from '../request/url.js';

/** The credentials that one call has sent so far, which its logs and errors must hide. */
export class CallSecrets {
  readonly values = new Set<string>();
  /** The names of the headers and query parameters that held them. */
  readonly keys = new Set<string>();

  addValue(value: string): void {
    if (value) this.values.add(value);
  }

  addKey(name: string): void {
    this.keys.add(name);
  }

  /** The URL without the parameters that `auth` adds. */
  withoutAuthParams(url: string): string {
    if (this.keys.size === 0) return url;
    return withoutParams(url, (key, value) => this.keys.has(key) && this.values.has(value)).href;
  }
}
