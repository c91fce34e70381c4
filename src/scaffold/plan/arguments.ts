import { NamePool } from '../names/name-pool.js';
import { memberName, pascalCase } from '../names/words.js';
import type { Body, Parameter, ParameterStyle } from '../openapi/api.js';
import {
  alternativesOf,
  present,
  scalarOf,
  type Documented,
  type Literal,
  type ObjectShape,
  type Shape,
} from '../openapi/shape.js';
import type { ClassPlan, Endpoint } from './class-plan.js';
import { recordOf } from './merge-shapes.js';

/** One key of the object that a caller passes. A `field` is part of the body, and `body` is all of it. */
export interface Argument extends Documented {
  readonly name: string;
  readonly key: string;
  readonly in: Parameter['in'] | 'field' | 'body';
  readonly shape: Shape;
  readonly required: boolean;
  readonly style?: ParameterStyle | undefined;
  /** The only value that a required parameter can have, which the caller is spared. */
  readonly fixed?: Literal | undefined;
}

type Unnamed = Omit<Argument, 'name'>;

/** The body as an object whose fields can stand among the other parameters without losing anything. */
function spreadable({ shape }: Body, method: string): ObjectShape | undefined {
  const whole = present(shape);
  const isInline =
    whole.kind !== 'union' ||
    (!whole.discriminator && alternativesOf(whole).every(({ name }) => name === undefined));
  const record = method !== 'DELETE' && isInline ? recordOf(whole) : undefined;
  return record?.others ? undefined : record;
}

function bodyArguments({ operation: { body, method }, sends }: Endpoint): Unnamed[] {
  if (!body || sends) return [];
  const record = spreadable(body, method);
  if (!record)
    return [
      { key: 'body', in: 'body', shape: body.shape, required: body.required, description: body.description },
    ];
  return record
    .properties()
    .filter(({ readOnly }) => !readOnly)
    .map((property) => ({ ...property, in: 'field', style: body.styles.get(property.key) }));
}

function fixedValue({ required, shape, in: place }: Parameter): Literal | undefined {
  const values = required && place !== 'path' ? scalarOf(shape)?.values : undefined;
  return values?.length === 1 ? values[0] : undefined;
}

/** All of an endpoint's arguments, those that its record supplies included. */
export function argumentsOf(endpoint: Endpoint, plan: ClassPlan): Argument[] {
  const { operation, pathNames, sends } = endpoint;
  const parameters = operation.parameters.map((one): Unnamed => ({ ...one, fixed: fixedValue(one) }));
  const [inPath, others] = [
    parameters.filter((one) => one.in === 'path'),
    parameters.filter((one) => one.in !== 'path'),
  ];
  const pool = new NamePool([
    ...pathNames.values(),
    '__proto__',
    ...Object.getOwnPropertyNames(Object.prototype),
  ]);
  const named = (one: Unnamed): Argument => {
    const name = memberName(one.key);
    return { ...one, name: pool.claim(name, name + pascalCase(one.in)) };
  };
  const path = inPath.map((one) => {
    const name = pathNames.get(one.key);
    return name === undefined ? named(one) : { ...one, name };
  });
  // A parameter that shared such a name would be taken for the attribute.
  for (const { name, decorator } of plan.attributes) {
    if ((sends !== undefined || decorator === 'Param') && pool.isFree(name)) pool.claim(name);
  }
  return [...path, ...bodyArguments(endpoint).map(named), ...others.map(named)];
}

/** Whether the caller supplies the argument, and not the record. */
export const isPassed = (argument: Argument, { isStatic, pathNames }: Endpoint): boolean =>
  isStatic || argument.in !== 'path' || !pathNames.has(argument.key);
