import { NamePool } from '../names/name-pool.js';
import { memberName, pascalCase } from '../names/words.js';
import type { Parameter, ParameterStyle } from '../openapi/api.js';
import {
  alternativesOf,
  present,
  propertiesOf,
  propertyOf,
  scalarOf,
  type Documented,
  type Literal,
  type ObjectShape,
  type Shape,
} from '../openapi/shape.js';
import { suggestion } from '../config/nearest.js';
import { pathKeysOf } from '../openapi/route.js';
import { methodNamed, namesByOrigin } from '../surface/surface.js';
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
  /** The security scheme whose credential fills it, where the caller gives no value. */
  readonly scheme?: string | undefined;
  /** The schema that a field was added from, if not the body's own. */
  readonly declaredIn?: Shape;
  /** What the manifest knows it by. */
  readonly from: string;
}

type Unnamed = Omit<Argument, 'name' | 'from'>;

/** The body as an object whose fields can stand among the other parameters without losing anything. */
function spreadable(shape: Shape, method: string, wasSpread: boolean): ObjectShape | undefined {
  const whole = present(shape);
  const isInline =
    whole.kind !== 'union' ||
    (!whole.discriminator && alternativesOf(whole).every(({ name }) => name === undefined));
  const record = method !== 'DELETE' && isInline ? recordOf(whole) : undefined;
  return record?.others && !wasSpread ? undefined : record;
}

/** The part of a body that a caller passes. */
function passedShape({ wrap, choice: { entry } }: Endpoint, body: Shape): Shape {
  const inner = wrap === undefined ? undefined : propertyOf(body, wrap)?.shape;
  if (entry?.wrap === undefined || recordOf(inner)) return inner ?? body;
  const keys = propertiesOf(body).map(({ key }) => key);
  throw entry.mistake(
    ['wrap'],
    `the body has no object under "${entry.wrap}"; ${suggestion(entry.wrap, keys)}`,
  );
}

function bodyArguments(endpoint: Endpoint, earlier: ReadonlyMap<string, string>): Unnamed[] {
  const {
    operation: { body, method },
    sends,
    wrap,
  } = endpoint;
  if (!body || sends) return [];
  const wasSpread = wrap !== undefined || [...earlier.keys()].some((from) => from.startsWith('field '));
  const record = earlier.has('body body')
    ? undefined
    : spreadable(passedShape(endpoint, body.shape), method, wasSpread);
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

/** Fills in what the caller need not pass: a credential, and the flag that asks for a stream. */
function withDefault(argument: Unnamed, { operation, result, choice }: Endpoint): Unnamed {
  const { key, shape, required, in: place } = argument;
  if (result === 'stream' && key === 'stream' && scalarOf(shape)?.kind === 'boolean')
    return { ...argument, fixed: true };
  const isFillable =
    place === 'field'
      ? /^(form|json)$/.test(operation.body?.encoding ?? '')
      : place === 'query' || place === 'header';
  return required && isFillable ? { ...argument, scheme: choice.credentials?.get(key) } : argument;
}

/** All of an endpoint's arguments, those that its record supplies included. */
export function argumentsOf(endpoint: Endpoint, plan: ClassPlan): Argument[] {
  const { operation, pathNames, sends } = endpoint;
  const parameters = operation.parameters.map((one): Unnamed => ({ ...one, fixed: fixedValue(one) }));
  const [inPath, others] = [
    parameters.filter((one) => one.in === 'path'),
    parameters.filter((one) => one.in !== 'path'),
  ];
  const earlier = namesByOrigin(methodNamed(plan.earlier, endpoint.name, endpoint.isStatic)?.params);
  const pool = new NamePool([
    ...pathNames.values(),
    '__proto__',
    ...Object.getOwnPropertyNames(Object.prototype),
  ]).remember(earlier);
  const originOf = (one: Unnamed) =>
    `${one.in} ${one.in === 'path' ? pathKeysOf(operation.path).indexOf(one.key) : one.key}`;
  const named = (one: Unnamed): Argument => {
    const [name, from] = [memberName(one.key), originOf(one)];
    return {
      ...withDefault(one, endpoint),
      from,
      name: pool.claimFor(from, name, name + pascalCase(one.in)),
    };
  };
  const path = inPath.map((one) => {
    const name = pathNames.get(one.key);
    return name === undefined ? named(one) : { ...one, name, from: originOf(one) };
  });
  // A parameter that shared such a name would be taken for the attribute.
  for (const { name, decorator } of plan.attributes) {
    if ((sends !== undefined || decorator === 'Param') && pool.isFree(name)) pool.claim(name);
  }
  return [...path, ...bodyArguments(endpoint, earlier).map(named), ...others.map(named)];
}

/** Whether the caller supplies the argument, and not the record. */
export const isPassed = (argument: Argument, { isStatic, pathNames }: Endpoint): boolean =>
  isStatic || argument.in !== 'path' || !pathNames.has(argument.key);
