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

  constructor(readonly path: string) {}

  #from(module: string): Imported {
    const imported = this.#imports.get(module) ?? { values: new Set(), types: new Set() };
    this.#imports.set(module, imported);
    return imported;
  }

  kyrie(name: string): string {
    this.#from('kyrie').values.add(name);
    return name;
  }

  kyrieType(name: string): string {
    this.#from('kyrie').types.add(name);
    return name;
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
      from: module === 'kyrie' ? module : specifier(this.path, module),
    }));
    const rank = (from: string) => (from === 'kyrie' ? '' : from);
    const imports = modules
      .sort((a, b) => (rank(a.from) < rank(b.from) ? -1 : 1))
      .map(({ module, from }) => importStatement(this.#from(module), from));
    return `${[imports.join('\n'), ...declarations].filter(Boolean).join('\n\n')}\n`;
  }
}
