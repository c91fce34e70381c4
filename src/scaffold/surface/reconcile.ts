import {
  methodNamed,
  namesByOrigin,
  type FieldEntry,
  type MethodEntry,
  type Surface,
  type TypeEntry,
} from './surface.js';

function stillThere(earlier: readonly FieldEntry[] | undefined, now: readonly FieldEntry[] | undefined) {
  const origins = namesByOrigin(now);
  return earlier?.filter(({ from }) => origins.has(from));
}

function withLiveMembers(earlier: TypeEntry, now: TypeEntry): TypeEntry {
  const methods = earlier.methods?.flatMap((method): MethodEntry | [] => {
    const current = methodNamed(now, method.name, method.static);
    return current ? { ...method, params: stillThere(method.params, current.params) } : [];
  });
  return { ...earlier, fields: stillThere(earlier.fields, now.fields), methods };
}

/**
 * Remembered names are set aside before anything is named, but only a finished run shows which of them are still in
 * use. This gives what to remember in another run, or nothing if this one stands.
 *
 * `placesOf` gives every place that uses a type. A type is named after the first, which a new one may have preceded.
 */
export function reconcile(
  remembered: Surface,
  built: Surface,
  placesOf: (name: string) => Iterable<string>,
): Surface | undefined {
  const types = new Map(built.types.map((type) => [type.name, type]));
  const known = new Set(remembered.types.map(({ name }) => name));
  const unclaimed = new Set(built.types.filter(({ name }) => !known.has(name)));
  const byPlace = new Map<string, TypeEntry[]>();
  for (const type of unclaimed) {
    for (const place of new Set([type.from, ...placesOf(type.name)]))
      byPlace.set(place, [...(byPlace.get(place) ?? []), type]);
  }

  const moved = remembered.types.map((earlier): TypeEntry => {
    const isOfKind = (type: TypeEntry) => (type.kind === 'chooser') === (earlier.kind === 'chooser');
    const candidates = types.has(earlier.name)
      ? []
      : (byPlace.get(earlier.from) ?? []).filter((type) => unclaimed.has(type) && isOfKind(type));
    const heir = candidates.find(({ kind }) => kind === earlier.kind) ?? candidates[0];
    if (!heir || (heir.from === earlier.from && heir.form === earlier.form)) return earlier;
    unclaimed.delete(heir);
    return { ...earlier, from: heir.from, form: heir.form };
  });
  // The types inside one that has moved are named after it, so they can be found only in the next run.
  if (moved.some((type, index) => type !== remembered.types[index])) return { ...remembered, types: moved };

  const kept = remembered.types.flatMap((earlier): TypeEntry | [] => {
    const now = types.get(earlier.name);
    if (now) return withLiveMembers(earlier, now);
    // Without an origin the name is free, and whatever takes it keeps the names of the members.
    return earlier.from === '' ? [] : { ...earlier, from: '' };
  });
  const used = new Set(built.schemas.map(({ schema }) => schema));
  const next = {
    ...remembered,
    schemas: remembered.schemas.filter(({ schema }) => used.has(schema)),
    types: kept,
  };
  const outline = ({ schemas, types: all }: Surface) =>
    JSON.stringify([
      schemas.length,
      all.map((type) => [
        type.from,
        type.form,
        type.fields?.length,
        type.methods?.map(({ params }) => params?.length),
      ]),
    ]);
  return outline(next) === outline(remembered) ? undefined : next;
}
