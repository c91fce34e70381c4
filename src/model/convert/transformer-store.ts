import { defaultMetadataStorage } from '#transformer-store';
import { Exclude } from 'class-transformer';
import { holdersOf, type Class } from '../registry.js';

type Rules = Map<unknown, Map<unknown, unknown>>;

/** Kyrie's own transforms, which are no reason to go through class-transformer. */
export const ownTransforms: WeakSet<object> = new WeakSet();

function rulesOf(kind: string): Rules | undefined {
  const rules: unknown = Reflect.get(defaultMetadataStorage, `_${kind}Metadatas`);
  return rules instanceof Map ? rules : undefined;
}

let isLive: boolean | undefined;

/** A bundler may give the decorators another copy of the store than the one imported here. */
function checkIsLive(): boolean {
  const marker = (): void => undefined;
  Exclude()(marker);
  return rulesOf('exclude')?.delete(marker) ?? false;
}

/** Removes a transform that was added for one conversion. Returns false where the store is out of reach. */
export function forgetTransform(type: object, name: string): boolean {
  return rulesOf('transform')?.get(type)?.delete(name) ?? false;
}

const isOwn = (rule: unknown): boolean =>
  Array.isArray(rule) && rule.every((entry: { transformFn: object }) => ownTransforms.has(entry.transformFn));

/** False only where class-transformer provably has nothing to do for a class. */
export function mayHaveRules(type: Class): boolean {
  if (!(isLive ??= checkIsLive())) return true;
  return ['type', 'transform', 'expose', 'exclude'].some((kind) => {
    const rules = rulesOf(kind);
    return !rules || holdersOf(type).some((holder) => ![...(rules.get(holder)?.values() ?? [])].every(isOwn));
  });
}
