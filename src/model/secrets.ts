import { isList, isObject } from '../common/plain-object.js';
import { isNestedClass, itemType, planOfValue } from './convert/declared-type.js';
import type { AttributeDeclaration } from './options.js';
import { conversionOf, keysOf, planOf, type Conversion, type Plan } from './plan.js';

const everyDeclared = new Set<string>();

/** Notes a secret attribute, for responses whose class is known only once they are read. */
export function noteSecret({ name, options }: AttributeDeclaration): void {
  for (const key of [name, ...Object.values(keysOf(options))]) everyDeclared.add([key].flat().at(-1) ?? name);
}

export function* nestedKeys(
  { type, naming }: Omit<Conversion, 'label'>,
  seen = new Set<Plan>(),
): Generator<string> {
  if (type?.length) return yield* everyDeclared;
  const declared = itemType(type?.(undefined));
  if (isNestedClass(declared)) yield* secretKeys(planOf(declared, naming), seen);
}

/** The wire keys that may hold a secret, at any depth of a class's data. */
export function* secretKeys(plan: Plan, seen = new Set<Plan>()): Generator<string> {
  if (seen.has(plan)) return;
  seen.add(plan);
  if (plan.options.subtype) yield* everyDeclared;
  if (plan.valueType) yield* nestedKeys({ type: plan.valueType, naming: plan.naming }, seen);
  for (const attribute of plan.attributes) {
    if (attribute.secret) yield* [...attribute.readPath.slice(-1), ...attribute.writePath.slice(-1)];
    yield* nestedKeys(attribute, seen);
    const chosen = attribute.type ? undefined : plan.transformer?.typeOf(attribute.name);
    if (isNestedClass(chosen)) yield* secretKeys(planOf(chosen, plan.naming), seen);
  }
}

/** The texts that a secret value may appear as. */
function textsOf(value: unknown): string[] {
  if (isList(value)) return value.flatMap(textsOf);
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint'
    ? [String(value)]
    : [];
}

/** The secrets that a value holds, at any depth. */
export function* secretValues(
  value: unknown,
  conversion: Conversion,
  seen = new Set<unknown>(),
): Generator<string> {
  if (conversion.secret) return yield* textsOf(value);
  if (!(isList(value) || isObject(value)) || ArrayBuffer.isView(value) || seen.has(value)) return;
  seen.add(value);
  const plan = isList(value) ? undefined : planOfValue(conversion, value);
  const { label, naming } = conversion;
  for (const [name, item] of Object.entries(value)) {
    yield* secretValues(
      item,
      isList(value) ? conversion : plan ? conversionOf(plan, name, conversion) : { label, naming },
      seen,
    );
  }
}
