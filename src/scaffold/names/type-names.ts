import type { Shape } from '../openapi/shape.js';
import { emptySurface, type Surface, type TypeEntry } from '../surface/surface.js';
import { NamePool } from './name-pool.js';
import { isReservedType } from './reserved-types.js';
import { pascalCase } from './words.js';

export function typeName(text: string): string {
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

/** What a type is named after, and which of that thing's types it is. */
export type Origin = Pick<TypeEntry, 'from' | 'form'>;

const keyOf = ({ from, form = '' }: Origin) => `${form}\n${from}`;
const folded = (name: string) => name.toLowerCase();

/** The names of an SDK's classes and types, which differ in more than letter case since they name files. */
export class TypeNames {
  readonly #pool: NamePool;
  readonly #bySchema = new Map<string, string>();
  readonly #usedSchemas = new Set<string>();
  /** The names that no further type may take, not even from the schema that they were set aside for. */
  readonly #claimed = new Set<string>();
  readonly #origins = new Map<string, Origin>();
  readonly #earlier: ReadonlyMap<string, TypeEntry>;
  readonly #earlierByOrigin = new Map<string, string[]>();
  readonly #fixedSchemas: ReadonlySet<string>;
  readonly #chosenSchemas: ReadonlySet<string>;

  /**
   * Sets a name aside for every schema, so that it depends neither on their order nor on which are used. The names
   * in `remembered` and in its config come first.
   */
  constructor(schemaNames: readonly string[], remembered: Surface = emptySurface) {
    const { types, schemas, config } = remembered;
    const held = types.filter(({ from }) => from !== '');
    const chosenClasses = Object.values(config.resources ?? {}).flatMap(({ name }) => name ?? []);
    this.#earlier = new Map(types.map((type) => [type.name, type]));
    for (const type of held) {
      this.#earlierByOrigin.set(keyOf(type), [...(this.#earlierByOrigin.get(keyOf(type)) ?? []), type.name]);
    }
    for (const name of [...held.map((type) => type.name), ...chosenClasses]) this.#claimed.add(name);
    for (const { schema, name } of schemas) this.#bySchema.set(schema, name);
    for (const [schema, name] of Object.entries(config.types ?? {})) this.#bySchema.set(schema, name);
    this.#chosenSchemas = new Set(Object.keys(config.types ?? {}));
    this.#fixedSchemas = new Set(this.#bySchema.keys());
    const given = new Set([...this.#claimed, ...this.#bySchema.values()].map(folded));
    this.#pool = new NamePool(['Api', 'ApiOptions', ...given], folded);
    this.#setAside(schemaNames, given);
  }

  #setAside(schemaNames: readonly string[], given: ReadonlySet<string>): void {
    const spellings = new Map([...schemaNames].sort().map((name) => [name, spellingsOf(name)]));
    const uses = new Map<string, number>();
    for (const spelling of [...spellings.values()].flat()) uses.set(spelling, (uses.get(spelling) ?? 0) + 1);
    const isExact = (name: string) => spellings.get(name)?.[0] === name;
    for (const name of [...spellings.keys()].sort((a, b) => Number(isExact(b)) - Number(isExact(a)))) {
      if (this.#bySchema.has(name)) continue;
      const all = spellings.get(name) ?? [];
      const unshared = all.filter((spelling) => uses.get(spelling) === 1);
      const longest = all.at(-1) ?? name;
      const isClass = this.#earlier.get(longest)?.kind === 'resource' || !this.#earlier.has(longest);
      const displaced = given.has(folded(longest)) ? [isClass ? `Basic${longest}` : `${longest}Schema`] : [];
      this.#bySchema.set(name, this.#pool.claim(...unshared, longest, ...displaced));
    }
  }

  isFree(text: string): boolean {
    return this.#pool.isFree(typeName(text));
  }

  /** Whether the config names this schema. */
  isChosen(schemaName: string): boolean {
    return this.#chosenSchemas.has(schemaName);
  }

  /** What had this name in the run before. */
  earlier(name: string): TypeEntry | undefined {
    return this.#earlier.get(name);
  }

  originOf(name: string): Origin {
    return this.#origins.get(folded(name)) ?? { from: '' };
  }

  usedSchemas(): Surface['schemas'] {
    return [...this.#usedSchemas]
      .sort()
      .map((schema) => ({ schema, name: this.#bySchema.get(schema) ?? schema }));
  }

  /** The name that this origin had in the run before, or else a fresh one. */
  nameFor(origin: Origin, fresh: () => string): string {
    const earlier = this.#earlierByOrigin
      .get(keyOf(origin))
      ?.find((name) => !this.#origins.has(folded(name)));
    const name = earlier ?? fresh();
    this.#origins.set(folded(name), origin);
    return name;
  }

  /** Gives a class the name that the config or the manifest has for it. False if something else has that name. */
  take(name: string, origin: Origin, schemaName?: string): boolean {
    const isSetAside =
      this.#claimed.has(name) || (schemaName !== undefined && this.#bySchema.get(schemaName) === name);
    if (this.#origins.has(folded(name)) || !(isSetAside || this.#pool.insistOn(name))) return false;
    this.#claimed.add(name);
    this.#origins.set(folded(name), origin);
    if (schemaName === undefined) return true;
    this.#usedSchemas.add(schemaName);
    if (!this.#fixedSchemas.has(schemaName) && spellingsOf(schemaName).includes(name))
      this.#bySchema.set(schemaName, name);
    return true;
  }

  claim(...candidates: string[]): string {
    return this.#pool.claim(...candidates.map(typeName));
  }

  /** Takes a name from the schema that it was set aside for, which becomes `BasicTeam`. `keepers` never give theirs up. */
  takeOver(text: string, keepers: ReadonlySet<string | undefined>): string | undefined {
    const name = typeName(text);
    const holder = [...this.#bySchema].find(([, own]) => own === name)?.[0];
    if (
      holder === undefined ||
      keepers.has(holder) ||
      this.#fixedSchemas.has(holder) ||
      this.#claimed.has(name)
    )
      return undefined;
    this.#bySchema.set(holder, this.claim(`Basic${name}`));
    return name;
  }

  /** A name made of others, each of which keeps its spelling. */
  claimJoined(...candidates: string[]): string {
    const spelt = (word: string) =>
      /^[A-Z][A-Za-z\d]*$/.test(word) ? word : pascalCase(`x ${word}`).slice(1);
    return this.claim(...candidates.map((words) => words.split(' ').map(spelt).join('')));
  }

  ownNameOf({ name = '' }: Pick<Shape, 'name'>): string {
    if (!this.#bySchema.has(name)) this.#bySchema.set(name, this.claim(name));
    this.#usedSchemas.add(name);
    return this.#bySchema.get(name) ?? name;
  }

  /** The schema's own name the first time. After that, or with `isSecondary`, it ends in `suffix`. */
  claimFor(shape: Pick<Shape, 'name'>, suffix = '', isSecondary = false): string {
    const own = this.ownNameOf(shape);
    if (isSecondary || this.#claimed.has(own)) return this.claim(own + suffix);
    this.#claimed.add(own);
    return own;
  }
}
