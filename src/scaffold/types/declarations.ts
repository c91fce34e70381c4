import { namingFor } from '../../common/naming.js';
import type { TypeNames } from '../names/type-names.js';
import type { Shape } from '../openapi/shape.js';
import type { Declaration, TypeDeclaration } from './declaration.js';

/** Where a type is needed. One without a name of its own is named after the place, and declared in its file. */
export interface Place {
  readonly owner: Pick<Declaration, 'name' | 'file'>;
  readonly words: string;
}

const longestPlainName = 48;

export const fileFor = (folder: 'resources' | 'models', name: string): string =>
  `${folder}/${namingFor('kebab-case')?.(name) ?? name}`;

/** Names the types of an SDK, and fills each in later, so that neither cycles nor depth matter. */
export class Declarations {
  readonly #declared = new Map<string, TypeDeclaration>();
  readonly #unfilled: (() => void)[] = [];
  readonly #firstNames = new Map<string, string>();

  constructor(private readonly names: TypeNames) {}

  /** `suffix` marks a second form of a schema, which leaves the plain name to the first. */
  nameFor(
    shape: Shape | undefined,
    { owner, words }: Place,
    suffix = '',
  ): Pick<Declaration, 'name' | 'file'> {
    if (shape?.name !== undefined) {
      const name = this.names.claimFor(shape, suffix || 'Data', suffix !== '');
      return { name, file: fileFor('models', name) };
    }
    if (!this.#firstNames.has(owner.file)) this.#firstNames.set(owner.file, owner.name);
    const full = `${owner.name} ${words} ${suffix}`;
    const short = `${this.#firstNames.get(owner.file) ?? ''} ${words} ${suffix}`;
    const isTooLong = full.length > longestPlainName && this.names.isFree(short);
    return { name: this.names.claimJoined(isTooLong ? short : full), file: owner.file };
  }

  /** The name and file that a named schema has or will have. */
  ownerFor(shape: Shape): Place['owner'] {
    const name = this.names.ownNameOf(shape);
    return { name, file: fileFor('models', name) };
  }

  /** The declaration for `identity`, made at the first call. */
  once<T extends TypeDeclaration>(
    identity: string,
    make: () => T,
    fill?: (declaration: T) => void,
  ): Declaration {
    const known = this.#declared.get(identity);
    if (known) return known;
    const declaration = make();
    this.#declared.set(identity, declaration);
    if (fill) this.#unfilled.push(() => fill(declaration));
    return declaration;
  }

  finish(): TypeDeclaration[] {
    for (const fill of this.#unfilled) fill();
    return [...this.#declared.values()];
  }
}
