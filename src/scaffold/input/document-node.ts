import { isList, isObject, ownProperty } from '../../common/plain-object.js';
import { GenerateError, type Warn } from '../generate-error.js';
import type { Source } from './source.js';

export interface DocumentFile extends Source {
  readonly warn: Warn;
  /** The node that a reference written at `from` points to. Throws if there is none. */
  readonly lookUp: (reference: string, from: DocumentNode) => DocumentNode;
}

/**
 * A value together with its place in a file. There is one node for each place, and reading a key that is
 * missing or has the wrong type gives nothing, so a small violation of the specification stops nothing.
 */
export class DocumentNode {
  #children: Map<string, DocumentNode> | undefined;
  #referent: DocumentNode | undefined;

  constructor(
    readonly value: unknown,
    readonly file: DocumentFile,
    readonly parent?: DocumentNode,
    readonly key = '',
  ) {}

  get pointer(): string {
    return this.parent
      ? `${this.parent.pointer}/${this.key.replaceAll('~', '~0').replaceAll('/', '~1')}`
      : '#';
  }

  get exists(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  at(key: string): DocumentNode {
    let child = this.#children?.get(key);
    if (child) return child;
    child = new DocumentNode(
      isList(this.value) ? this.value[Number(key)] : this.raw(key),
      this.file,
      this,
      key,
    );
    if (child.value !== undefined) (this.#children ??= new Map()).set(key, child);
    return child;
  }

  raw(key: string): unknown {
    return ownProperty(this.value, key);
  }

  has(key: string): boolean {
    return (this.raw(key) ?? undefined) !== undefined;
  }

  text(key: string): string | undefined {
    const value = this.raw(key);
    const isScalar = typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
    return isScalar && value !== '' ? String(value) : undefined;
  }

  /** `yes` and `on` are true in YAML 1.1. */
  flag(key: string): boolean {
    return /^(true|yes|on)$/i.test(this.text(key) ?? '');
  }

  /** A list of strings, or one string where a list belongs. */
  texts(key: string): string[] {
    return [this.raw(key)]
      .flat()
      .flatMap((item) => (typeof item === 'string' || typeof item === 'number' ? String(item) : []));
  }

  /** The members of the list or object at `key`. Documents in several files put a `$ref` in place of either. */
  children(key: string): DocumentNode[] {
    if (!this.has(key)) return [];
    const holder = this.at(key).resolved;
    const { value } = holder;
    return isObject(value) || isList(value) ? Object.keys(value).map((name) => holder.at(name)) : [];
  }

  /** What this node's own `$ref` points to. */
  get referent(): DocumentNode | undefined {
    const reference = this.raw('$ref');
    return typeof reference === 'string' ? (this.#referent ??= this.file.lookUp(reference, this)) : undefined;
  }

  /** The end of the chain of `$ref`s that starts here. */
  get resolved(): DocumentNode {
    const chain = new Set<DocumentNode>();
    for (let next = this.referent; next; next = next.referent) {
      if (chain.has(next)) throw this.error('the $ref leads back to itself');
      chain.add(next);
    }
    return [...chain].at(-1) ?? this;
  }

  warn(message: string): void {
    this.file.warn(`${this.file.label}${this.pointer}: ${message}`);
  }

  error(message: string): GenerateError {
    return new GenerateError(`${this.file.label}${this.pointer}: ${message}`);
  }
}
