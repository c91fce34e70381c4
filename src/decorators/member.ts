import { DefinitionError } from '../common/errors.js';
import { isObject } from '../common/plain-object.js';
import { classOf, type Class } from '../model/registry.js';

/** A decorated member, under either kind of decorator. */
export interface Member {
  readonly name: string;
  readonly isStatic: boolean;
  /** What its declaration is kept on. */
  readonly holder: object;
  readonly designType: unknown;
  /** Runs `work` with the class, once the member's own field can no longer undo it. For an instance member that may be as late as each construction. */
  withClass(work: (type: Class) => void): void;
}

function standardMember(decorator: string, context: ClassFieldDecoratorContext): Member {
  const { name, metadata } = context;
  if ((context.kind as string) !== 'field' || context.private || typeof name !== 'string') {
    throw new DefinitionError(
      `@${decorator} can't go on ${String(name)}: it needs a public field with a name.`,
    );
  }
  if (!(metadata as unknown))
    throw new DefinitionError(`@${decorator} needs decorator metadata: use TypeScript 5.2 or later.`);
  return {
    name,
    isStatic: context.static,
    holder: metadata,
    designType: undefined,
    withClass: (work) =>
      context.addInitializer(function () {
        work(context.static ? (this as Class) : classOf(this as object)); // `this` is the class or an instance.
      }),
  };
}

export function memberOf(decorator: string, target: unknown, key: unknown, descriptor?: unknown): Member {
  // The compiler calls a standard decorator with its context, and a legacy one with the prototype or class.
  if (isObject(key)) return standardMember(decorator, key as unknown as ClassFieldDecoratorContext);
  const isStatic = typeof target === 'function';
  const type = isStatic ? target : (target as object).constructor;
  // Babel gives a field a descriptor too, with an initializer.
  if (typeof key !== 'string' || (isObject(descriptor) && !('initializer' in descriptor))) {
    throw new DefinitionError(
      `@${decorator} can't go on ${type.name}.${String(key)}: it needs a field with a name.`,
    );
  }
  const designType: unknown = Reflect.getMetadata('design:type', target as object, key);
  return { name: key, isStatic, holder: type, designType, withClass: (work) => work(type as Class) };
}
