import type { Conversion, Declaration, Structure, TypeDeclaration } from './declaration.js';

/** Chooses the nested classes that hold on to keys which the document lacks. */
export class UnknownKeys {
  readonly #declarations: ReadonlyMap<Declaration | undefined, TypeDeclaration>;

  constructor(declarations: readonly TypeDeclaration[]) {
    this.#declarations = new Map(declarations.map((one) => [one, one]));
  }

  #classesOf(conversion: Conversion | undefined): Structure[] {
    const target = conversion?.target === 'Date' ? undefined : this.#declarations.get(conversion?.target);
    const choices =
      target?.kind === 'chooser' ? [...target.cases.map((one) => one.target), target.fallback] : [target];
    return choices
      .map((one) => this.#declarations.get(one))
      .filter((one): one is Structure => one?.kind === 'class');
  }

  #inside(structure: Structure): Structure[] {
    return structure.fields.flatMap(({ type }) => this.#classesOf(type.conversion));
  }

  /** A result may hold an error or a cursor that the document forgot, at its top or one level down. */
  keepInResult(conversion: Conversion): void {
    const classes = this.#classesOf(conversion).flatMap((one) => [one, ...this.#inside(one)]);
    for (const one of classes) if (!one.isSent) one.keepsUnknown = true;
  }

  /** For a value that has to go out whole: a PUT erases what it leaves out, and an open object takes any key. */
  keepAtAnyDepth(conversion: Conversion | undefined): void {
    const classes = new Set(this.#classesOf(conversion));
    for (const one of classes) {
      if (!one.isClosed) one.keepsUnknown = true;
      for (const inner of this.#inside(one)) classes.add(inner);
    }
  }
}
