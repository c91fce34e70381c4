import { DefinitionError } from '../common/errors.js';
import { printSafely, protectSecrets } from '../model/convert/serialization.js';
import { attributeDeclarations, type AttributeDeclaration, type AttributeOptions } from '../model/options.js';
import { planListeners } from '../model/plan.js';
import { noteSecret } from '../model/secrets.js';
import { memberOf } from './member.js';

/** Works as a legacy and as a standard decorator. */
export interface AttributeDecorator {
  (target: object, key: string): void;
  (value: undefined, context: ClassFieldDecoratorContext): void;
}

/** The prototype of a class or a built-in is read-only, and that of a plain function is not. */
const isClass = (type: object): boolean =>
  Object.getOwnPropertyDescriptor(type, 'prototype')?.writable === false;

function attribute(
  decorator: string,
  role: AttributeDeclaration['role'],
  options: AttributeOptions,
): AttributeDecorator {
  return (target: unknown, key: unknown, descriptor?: unknown) => {
    const member = memberOf(decorator, target, key, descriptor);
    const { name, isStatic, holder, designType } = member;
    const where = typeof holder === 'function' ? `${holder.name}.${name}` : name;
    if (isStatic) throw new DefinitionError(`@${decorator} can't go on ${where}: remove "static".`);
    if (options.type && isClass(options.type)) {
      throw new DefinitionError(
        `The type of ${where} must be given by an arrow function: type: () => ${options.type.name}.`,
      );
    }
    const declaration = { name, role, options, designType };
    attributeDeclarations.add(holder, declaration);
    planListeners.add(protectSecrets);
    if (!options.secret) return;
    noteSecret(declaration);
    member.withClass(({ prototype }) => printSafely(prototype, true));
  };
}

/** An attribute that comes from the server. It is never sent, unless it is the id. Mark its field `readonly`. */
export function Read(options: Omit<AttributeOptions, 'on' | 'writeOnly' | 'input'> = {}): AttributeDecorator {
  return attribute('Read', 'read', options);
}

/** An attribute that goes both ways. */
export function Write(options: AttributeOptions = {}): AttributeDecorator {
  return attribute('Write', 'write', options);
}

/** A value for paths only. A record gets it from its constructor, from the call that loaded it, or else from the response at `key`. */
export function Param(
  options: Pick<AttributeOptions, 'key' | 'secret' | 'encode' | 'dateOnly'> = {},
): AttributeDecorator {
  return attribute('Param', 'param', options);
}
