import 'reflect-metadata/lite';

/** Any class. */
export type Class<Instance extends object = object> = (abstract new (...args: never[]) => Instance) & {
  prototype: Instance;
};

// Compilers give standard decorators a `context.metadata` only where this symbol exists.
if (!Reflect.has(Symbol, 'metadata')) {
  Object.defineProperty(Symbol, 'metadata', { value: Symbol.for('Symbol.metadata'), configurable: true });
}

const declaring = new WeakSet();

/** Whether a holder has declarations of any kind. */
export const declares = (holder: object): boolean => declaring.has(holder);

/** Holds one kind of declaration, on a class or on the `context.metadata` of standard decorators. */
export class Registry<Entry> {
  private readonly key = Symbol('kyrie');

  add(holder: object, entry: Entry): void {
    Reflect.defineMetadata(this.key, [...this.own(holder), entry], holder);
    declaring.add(holder);
  }

  own(holder: object): Entry[] {
    // Only `add` writes this key.
    return (Reflect.getOwnMetadata(this.key, holder) ?? []) as Entry[];
  }

  /** The entries of a class and its ancestors, the most distant first. */
  all(type: Class): Entry[] {
    return holdersOf(type).flatMap((holder) => this.own(holder));
  }
}

/** Everything that may hold declarations for a class, the most distant ancestor first. */
export function holdersOf(type: object): object[] {
  const parent = Reflect.getPrototypeOf(type);
  const metadata: unknown = Object.getOwnPropertyDescriptor(type, Symbol.metadata)?.value;
  const inherited = typeof parent === 'function' ? holdersOf(parent) : [];
  return [...new Set([...inherited, ...(metadata ? [metadata] : []), type])];
}

/**
 * The class that `@Resource` put in place of each that was written. Inside a class's body its name still means
 * the written one, under esbuild's standard decorators and SWC's legacy ones.
 */
export const replacements: WeakMap<object, Class> = new WeakMap();

/** The class of an instance. A wire key named `constructor` can't mislead it. */
export function classOf(instance: object): Class {
  return Reflect.getPrototypeOf(instance)?.constructor as Class; // `constructor` is typed as any function.
}
