import { checkDeclarations } from '#check-declarations';
import { DefinitionError } from '../common/errors.js';
import { withDefined } from '../common/plain-object.js';
import { collectEndpoints } from '../endpoint/endpoint.js';
import type { ResourceOptions } from '../endpoint/options.js';
import { finishRecord } from '../model/construction.js';
import { copyStrategy } from '../model/convert/transformer-probes.js';
import { Model } from '../model/model.js';
import { resourceDeclarations } from '../model/options.js';
import { replacements, type Class } from '../model/registry.js';
import { installMethods } from './install.js';

/** Works as a legacy and as a standard decorator. */
export type ResourceDecorator = <Type extends Class<{ readonly isDirty: boolean }>>(
  type: Type,
  context?: ClassDecoratorContext,
) => Type;

const finisherKey = Symbol('kyrie.finisher');

/** A class's fields are set after `super()` returns, so only a subclass's constructor can run after them. */
function withFinisher(type: Class, name: string): Class {
  // `Class` admits abstract classes, which can be extended all the same.
  class Finisher extends (type as new (...args: unknown[]) => object) {
    constructor(...args: unknown[]) {
      super(...args);
      if (Reflect.get(new.target, finisherKey) === Finisher) finishRecord(this);
    }
  }
  return Object.defineProperties(Finisher, { name: { value: name }, [finisherKey]: { value: Finisher } });
}

/** esbuild sets static fields on the replacement, and has the class's body look for them on the written class. */
function shareStatics(type: Class, declared: Class): void {
  for (const name of Object.getOwnPropertyNames(type)) {
    if (Object.hasOwn(declared, name)) continue;
    Object.defineProperty(declared, name, {
      configurable: true,
      get: (): unknown => Reflect.get(type, name),
      set: (value: unknown) => void Reflect.set(type, name, value),
    });
  }
}

/** Declares a class as a resource. A subclass inherits options, attributes and endpoints, and may override each. */
export function Resource(own: ResourceOptions = {}): ResourceDecorator {
  return (declared, context) => {
    const name = own.name ?? context?.name ?? declared.name;
    if (!(declared.prototype instanceof Model)) {
      throw new DefinitionError(`${name} has @Resource, so it must extend Model<${name}>.`);
    }
    const type = withFinisher(declared, name);
    // The compiler attaches the metadata only after this decorator, and the checks need it now.
    if (context)
      Object.defineProperty(type, Symbol.metadata, {
        value: context.metadata,
        configurable: true,
        writable: true,
      });
    const parent = resourceDeclarations.all(type).at(-1);
    const options = withDefined(parent?.options ?? {}, own);
    const endpoints = collectEndpoints(type, options);
    checkDeclarations(type, options, endpoints);
    resourceDeclarations.add(type, {
      options,
      hooks: [...(parent?.hooks ?? []), ...(own.hooks ? [own.hooks] : [])],
      methodNames: [...endpoints.members.keys()],
      pathNames: [...new Set([...endpoints.members.values()].flatMap(({ names }) => names))],
    });
    copyStrategy(declared, type);
    installMethods(type, endpoints);
    // Standard decorators run before static fields are set.
    context?.addInitializer(() => {
      installMethods(type, endpoints);
      shareStatics(type, declared);
    });
    replacements.set(declared, type);
    return type as typeof declared;
  };
}
