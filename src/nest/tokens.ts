import { Inject } from '@nestjs/common';
import { describe } from '../common/describe.js';
import { DefinitionError } from '../common/errors.js';
import { Model } from '../model/model.js';

export const defaultName = 'default';

/** A class that extends `Model`. */
export type ResourceClass = (abstract new (...args: never[]) => object) & Pick<typeof Model, 'using'>;

// By class rather than by its name, since two APIs may each have a `User`.
const resourceTokens = new WeakMap<ResourceClass, Map<string, symbol>>();

/** The provider token of a client. */
export function getClientToken(name: string = defaultName): string {
  return `KyrieClient(${name})`;
}

/** The provider token of a client's `fetch`. A testing module overrides it with `stubs.fetch`. */
export function getTransportToken(name: string = defaultName): string {
  return `KyrieTransport(${name})`;
}

/** The provider token of a class that `forFeature` has bound to a client. */
export function getResourceToken(resource: ResourceClass, name: string = defaultName): symbol {
  if (!Object.prototype.isPrototypeOf.call(Model, resource)) {
    const found = typeof resource === 'function' ? resource.name : describe(resource);
    const hint = found === 'undefined' ? ': look for a circular import' : '';
    throw new DefinitionError(`Expected a class that extends Model, not ${found}${hint}`);
  }
  const byName = resourceTokens.get(resource) ?? new Map<string, symbol>();
  // Nest prints this description when the provider is missing.
  const token =
    byName.get(name) ??
    Symbol(`KyrieModule.forFeature([${resource.name}]${name === defaultName ? '' : `, '${name}'`})`);
  resourceTokens.set(resource, byName.set(name, token));
  return token;
}

/** Injects a class that `forFeature` has bound to a client. Its type is `typeof Fabric`. */
export function InjectResource(
  resource: ResourceClass,
  name?: string,
): PropertyDecorator & ParameterDecorator {
  return Inject(getResourceToken(resource, name));
}

/** Injects a client, for plain calls or to extend. */
export function InjectClient(name?: string): PropertyDecorator & ParameterDecorator {
  return Inject(getClientToken(name));
}
