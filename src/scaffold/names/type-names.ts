import type { Shape } from '../openapi/shape.js';
import { NamePool } from './name-pool.js';
import { isReservedType } from './reserved-types.js';
import { pascalCase } from './words.js';

function typeName(text: string): string {
  const name = /^[A-Z][A-Za-z\d]{0,70}$/.test(text) ? text : pascalCase(text) || 'Unnamed';
  if (name === 'Api' || name === 'ApiOptions') return `${name}Model`;
  return isReservedType(name) || name.startsWith('_') ? typeName(`Api${name.replace(/^_/, '')}`) : name;
}

/** `io.k8s.api.core.v1.Pod` may be `Pod`, `V1Pod`, `CoreV1Pod` and so on. */
function spellingsOf(schemaName: string): string[] {
  const parts = schemaName.split('.');
  if (parts.length < 3 || /[[<`]/.test(schemaName)) return [typeName(schemaName)];
  return parts.map((_, index) => typeName(parts.slice(-1 - index).join(' ')));
}

/** The names of an SDK's classes and types, which differ in more than letter case since they name files. */
export class TypeNames {
  readonly #pool = new NamePool(['Api', 'ApiOptions'], (name) => name.toLowerCase());
  readonly #bySchema = new Map<string, string>();
  readonly #claimed = new Set<string>();

  /** Sets a name aside for every schema, so that it depends neither on their order nor on which are used. */
  constructor(schemaNames: readonly string[]) {
    const spellings = new Map([...schemaNames].sort().map((name) => [name, spellingsOf(name)]));
    const uses = new Map<string, number>();
    for (const spelling of [...spellings.values()].flat()) uses.set(spelling, (uses.get(spelling) ?? 0) + 1);
    const isExact = (name: string) => spellings.get(name)?.[0] === name;
    for (const name of [...spellings.keys()].sort((a, b) => Number(isExact(b)) - Number(isExact(a)))) {
      const all = spellings.get(name) ?? [];
      const unshared = all.filter((spelling) => uses.get(spelling) === 1);
      this.#bySchema.set(name, this.#pool.claim(...unshared, ...all.slice(-1)));
    }
  }

  isFree(text: string): boolean {
    return this.#pool.isFree(typeName(text));
  }

  claim(...candidates: string[]): string {
    return this.#pool.claim(...candidates.map(typeName));
  }

  /** Takes a name from the schema that it was set aside for, which becomes `BasicTeam`. `keepers` never give theirs up. */
  takeOver(text: string, keepers: ReadonlySet<string | undefined>): string | undefined {
    const name = typeName(text);
    const holder = [...this.#bySchema].find(([, own]) => own === name)?.[0];
    if (holder === undefined || keepers.has(holder) || this.#claimed.has(name)) return undefined;
    this.#bySchema.set(holder, this.claim(`Basic${name}`));
    return name;
  }

  /** A name made of others, each of which keeps its spelling. */
  claimJoined(...candidates: string[]): string {
    const spelt = (word: string) =>
      /^[A-Z][A-Za-z\d]*$/.test(word) ? word : pascalCase(`x ${word}`).slice(1);
    return this.claim(...candidates.map((words) => words.split(' ').map(spelt).join('')));
  }

  ownNameOf({ name = '' }: Shape): string {
    if (!this.#bySchema.has(name)) this.#bySchema.set(name, this.claim(name));
    return this.#bySchema.get(name) ?? name;
  }

  /** The schema's own name the first time. After that, or with `isSecondary`, it ends in `suffix`. */
  claimFor(shape: Shape, suffix = '', isSecondary = false): string {
    const own = this.ownNameOf(shape);
    if (isSecondary || this.#claimed.has(own)) return this.claim(own + suffix);
    this.#claimed.add(own);
    return own;
  }
}
