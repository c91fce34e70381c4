import { namingFor } from '../../common/naming.js';
import type { TypeNames } from '../names/type-names.js';
import { plain, wordsOf } from '../names/words.js';
import type { Shape } from '../openapi/shape.js';
import type { Declaration, TypeDeclaration } from './declaration.js';

type Address = Pick<Declaration, 'name' | 'file'>;

/** Where a type is needed. One without a name of its own is named after the place. */
export interface Place {
  readonly owner: Address;
  readonly words: string;
}

export const originOf = ({ owner, words }: Place): string => `${owner.name} ${words}`;

const longestPlainName = 48;

/** `findPetsByStatus` needs no `Pet` before it. */
function mentions(words: string, subject: string): boolean {
  const stems = (text: string) =>
    ` ${wordsOf(text)
      .map((word) => word.replace(/s$/, ''))
      .join(' ')} `;
  return stems(words).includes(stems(subject)) && stems(words) !== stems(subject);
}

export const fileFor = (folder: 'resources' | 'models', name: string): string =>
  `${folder}/${namingFor('kebab-case')?.(name) ?? name}`;

/** Names the types of an SDK, and fills each in later, so that neither cycles nor depth matter. */
export class Declarations {
  readonly #declared = new Map<string, TypeDeclaration>();
  readonly #unfilled: (() => void)[] = [];
  /** For each type that is named after a place, the named one that it lies within. */
  readonly #outermost = new Map<string, string>();
  readonly #places = new Map<string, Set<string>>();

  constructor(readonly names: TypeNames) {}

  /**
   * A class and a named schema get a file of their own; any other type stands in its owner's. `suffix` marks a
   * second form of a schema, which leaves the plain name to the first.
   */
  addressFor(kind: Declaration['kind'], shape: Shape | undefined, place: Place, suffix = ''): Address {
    const isNamed = shape?.name !== undefined;
    const { names } = this;
    const origin = {
      from: isNamed ? `schema ${shape.name}` : originOf(place),
      form: kind + (isNamed ? suffix : ''),
    };
    if (isNamed) names.ownNameOf(shape);
    const name = names.nameFor(origin, () =>
      isNamed ? names.claimFor(shape, suffix || 'Data', suffix !== '') : this.#nameAfter(place),
    );
    if (!isNamed) this.#outermost.set(name, this.#outermost.get(place.owner.name) ?? place.owner.name);
    return { name, file: isNamed || kind === 'class' ? fileFor('models', name) : place.owner.file };
  }

  #nameAfter({ owner, words: own }: Place): string {
    const outermost = this.#outermost.get(owner.name) ?? owner.name;
    const subject = owner.name.replace(/(?<=.)Api$/, '');
    const full = `${subject} ${own}`;
    const shorter = [`${outermost.replace(/(?<=.)Api$/, '')} ${own}`, own].filter(
      (one) => plain(one).length <= longestPlainName,
    );
    return this.names.claimJoined(
      ...(mentions(own, subject) ? [own] : []),
      ...(plain(full).length > longestPlainName
        ? shorter.filter((one) => one !== own || wordsOf(own).length > 2)
        : []),
      full,
    );
  }

  /** The name and file that a named schema has or will have. */
  ownerFor(shape: Shape): Address {
    const name = this.names.ownNameOf(shape);
    return { name, file: fileFor('models', name) };
  }

  /** The declaration for `identity`, made at the first call. */
  once<T extends TypeDeclaration>(
    identity: string,
    place: Place,
    make: () => T,
    fill?: (declaration: T) => void,
  ): Declaration {
    let declaration = this.#declared.get(identity);
    if (!declaration) {
      const made = (declaration = make());
      this.#declared.set(identity, made);
      if (fill) this.#unfilled.push(() => fill(made));
    }
    this.#places.set(
      declaration.name,
      (this.#places.get(declaration.name) ?? new Set<string>()).add(originOf(place)),
    );
    return declaration;
  }

  /** The places that use a type. */
  readonly placesOf = (name: string): Iterable<string> => this.#places.get(name) ?? [];

  /** Fills in what has been declared so far, and all that this leads to. */
  fill(): TypeDeclaration[] {
    for (const fill of this.#unfilled) fill();
    this.#unfilled.length = 0;
    return [...this.#declared.values()];
  }
}
