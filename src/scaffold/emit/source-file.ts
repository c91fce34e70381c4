import { posix } from 'node:path';
import { between, braced, layOut } from '../code/layout.js';
import { quoted } from '../code/literals.js';
import type { Conversion, Declaration, TypeRef } from '../types/declaration.js';
import { textOf } from '../types/type-refs.js';

interface Imported {
  readonly values: Set<string>;
  readonly types: Set<string>;
}

export function specifier(from: string, to: string): string {
  const path = posix.relative(posix.dirname(`/${from}`), `/${to}`);
  return `${path.startsWith('.') ? '' : './'}${path}.js`;
}

/** An import of names, which are marked as types one by one or, if all are, together. */
function importStatement({ values, types }: Imported, from: string): string {
  const onlyTypes = [...types].filter((name) => !values.has(name)).sort();
  const names =
    values.size > 0 ? [...[...values].sort(), ...onlyTypes.map((name) => `type ${name}`)] : onlyTypes;
  const [before, after] = [values.size > 0 ? 'import ' : 'import type ', ` from ${quoted(from)};`];
  return names.length === 1
    ? `${before}{ ${names.join()} }${after}`
    : layOut(between(before, braced(names), after));
}

/** One generated module. Naming a thing through it imports that thing. */
export class SourceFile {
  readonly #imports = new Map<string, Imported>();

  /** `ownNames` are those of the SDK's types, which an import from Kyrie has to give way to. */
  constructor(
    readonly path: string,
    private readonly ownNames: ReadonlySet<string>,
  ) {}

  #from(module: string): Imported {
    const imported = this.#imports.get(module) ?? { values: new Set(), types: new Set() };
    this.#imports.set(module, imported);
    return imported;
  }

  #import(name: string, names: Set<string>): string {
    let local = name;
    while (this.ownNames.has(local)) local = `Kyrie${local}`;
    names.add(local === name ? name : `${name} as ${local}`);
    return local;
  }

  kyrie(name: string, module: 'kyrie' | 'kyrie/streams' = 'kyrie'): string {
    return this.#import(name, this.#from(module).values);
  }

  kyrieType(name: string): string {
    return this.#import(name, this.#from('kyrie').types);
  }

  value({ name, file }: Declaration): string {
    if (file !== this.path) this.#from(file).values.add(name);
    return name;
  }

  type(type: TypeRef): string {
    for (const { name, file } of type.uses) if (file !== this.path) this.#from(file).types.add(name);
    if (type.members.includes('ClientResponse')) this.kyrieType('ClientResponse');
    return textOf(type);
  }

  /** The function that a `type` option takes. */
  converter({ target, isList, skipsScalars }: Conversion): string {
    const name = target === 'Date' ? target : this.value(target);
    if (target !== 'Date' && target.kind === 'chooser') return name;
    if (skipsScalars) return `(value: unknown) => (value instanceof Object ? ${name} : undefined)`;
    return `() => ${isList ? `[${name}]` : name}`;
  }

  text(declarations: readonly string[]): string {
    const modules = [...this.#imports.keys()].map((module) => ({
      module,
      from: module.startsWith('kyrie') ? module : specifier(this.path, module),
    }));
    const rank = (from: string) => (from.startsWith('kyrie') ? ` ${from}` : from);
    const imports = modules
      .sort((a, b) => (rank(a.from) < rank(b.from) ? -1 : 1))
      .map(({ module, from }) => importStatement(this.#from(module), from));
    return `${[imports.join('\n'), ...declarations].filter(Boolean).join('\n\n')}\n`;
  }
}
