import { camelCase, memberName, singular } from '../names/words.js';
import { alternativesOf, scalarOf, type ObjectShape, type Shape, type UnionShape } from '../openapi/shape.js';
import { mergeObjects } from '../plan/merge-shapes.js';
import type { Chooser, Conversion, Declaration, TypeRef, Use } from './declaration.js';
import type { Declarations, Place } from './declarations.js';
import type { ShapeUsage } from './shape-usage.js';
import { dateType, isDate, listType, unionOf, unknownType } from './type-refs.js';
import { branchesOf, variantChoice, type VariantChoice } from './variant-choice.js';

/** What a union needs for the types of its members. */
interface MemberTypes {
  readonly declarations: Declarations;
  readonly usage: ShapeUsage;
  typeOf(shape: Shape, place: Place, use: Use): TypeRef;
}

/** Names an inline variant after the constant that marks it, or else after its position. */
export function variantPlace(variant: Shape, siblings: readonly Shape[], place: Place): Place {
  const alike = siblings.filter(({ kind }) => kind === variant.kind);
  const lists =
    variant.kind === 'object' ? variant.properties().map(({ shape }) => scalarOf(shape)?.values) : [];
  const constant = lists.find((values) => values?.length === 1)?.[0];
  const distinction = typeof constant === 'string' ? constant : `variant ${alike.indexOf(variant) + 1}`;
  const label = alike.length > 1 ? distinction : place.words === '' ? variant.kind : '';
  return { ...place, words: `${place.words} ${label}`.trim() };
}

/** A union may hold a list of itself. */
const deepestLists = 3;

/** The type of a union and the lists in it, given the types at their ends. */
function assemble(union: Shape, leafType: (leaf: Shape) => TypeRef, depth = 0): TypeRef {
  if (depth > deepestLists) return unknownType;
  const alternatives = alternativesOf(union);
  return unionOf(
    alternatives.map((one) =>
      one.kind === 'list' ? listType(assemble(one.items(), leafType, depth + 1)) : leafType(one),
    ),
  );
}

const spellingsOf = (key: string) => [...new Set([key, memberName(key)])];

function chooserFor(
  { key, signs }: VariantChoice,
  types: ReadonlyMap<Shape, TypeRef>,
  place: Place,
  table: MemberTypes,
): Declaration {
  const variants = [...types].map(([shape, { conversion }]) => ({
    when: signs.get(shape),
    target: conversion?.target === 'Date' ? undefined : conversion?.target,
  }));
  const fallback = variants.find(({ when }) => !when)?.target;
  // A variant that stays plain JSON needs a case only to keep it from the fallback.
  const cases = variants.flatMap(({ when, target }) =>
    when && (target ?? fallback)
      ? { when: key === undefined ? when.flatMap(spellingsOf) : when, target }
      : [],
  );
  const identity = JSON.stringify([
    key,
    cases.map(({ when, target }) => [when, target?.name]),
    fallback?.name,
  ]);
  const names = variants.map(({ target }) => target?.name ?? '').join(' or ');
  const isBrief =
    place.words !== '' &&
    variants.length === 2 &&
    variants.every(({ target }) => target) &&
    names.length < 40;
  const at = isBrief
    ? { owner: { ...place.owner, name: names }, words: 'class' }
    : { ...place, words: `${place.words} class` };
  return table.declarations.once(identity, at, (): Chooser => {
    const { name, file } = table.declarations.addressFor('chooser', undefined, at);
    return {
      kind: 'chooser',
      name: /^\p{Ll}/u.test(name) ? name : camelCase(name),
      file,
      discriminator: key === undefined ? undefined : spellingsOf(key),
      cases,
      fallback,
    };
  });
}

const mergers = new WeakMap<ObjectShape, ObjectShape>();

/** Objects that can't be told apart share one class with the properties of all. */
function mergerOf(objects: readonly ObjectShape[], union: UnionShape, isWholeUnion: boolean): ObjectShape {
  const merged = mergeObjects(objects);
  const names = objects.map(({ name }) => name);
  const joined = names.length === 2 && names.every(Boolean) ? names.join(' or ') : undefined;
  const name = (isWholeUnion ? union.name : undefined) ?? joined;
  if (!mergers.has(merged)) mergers.set(merged, { ...merged, name, description: name && union.description });
  return mergers.get(merged) ?? merged;
}

/** The type of a union that holds classes or dates, or nothing where it has to stay JSON to lose nothing. */
export function convertedUnion(
  union: UnionShape,
  outerPlace: Place,
  use: Use,
  table: MemberTypes,
): TypeRef | undefined {
  const { unions, leaves } = branchesOf(union);
  const objects = leaves.filter((leaf) => leaf.kind === 'object');
  const hasScalars = objects.length < leaves.length;
  const isListed = union.variants.some(({ kind }) => kind === 'list');
  const own = union.name === undefined ? undefined : table.declarations.ownerFor(union);
  const place = own
    ? { owner: own, words: '' }
    : isListed
      ? { ...outerPlace, words: singular(outerPlace.words) }
      : outerPlace;
  const finish = (types: ReadonlyMap<Shape, TypeRef>, conversion: Conversion | undefined): TypeRef => ({
    ...assemble(
      union,
      (leaf) => types.get(leaf) ?? table.typeOf(leaf, variantPlace(leaf, leaves, place), 'json'),
    ),
    conversion,
  });
  if (leaves.some(({ kind }) => kind === 'unknown')) return undefined;

  if (objects.length === 0) {
    const dates = leaves.flatMap((leaf) => (leaf.kind === 'string' && isDate(leaf) ? leaf : []));
    const [first] = dates;
    if (!first || dates.length < leaves.length || dates.some(({ format }) => format !== first.format))
      return undefined;
    return finish(new Map(dates.map((date) => [date, dateType(date)])), dateType(first).conversion);
  }

  const choice = objects.length > 1 ? variantChoice(unions, objects) : undefined;
  if (choice) {
    const types = new Map(
      objects.map((one) => [one, table.typeOf(one, variantPlace(one, objects, place), use)]),
    );
    const isConverted = [...types.values()].some(({ conversion }) => conversion);
    return finish(types, isConverted ? { target: chooserFor(choice, types, place, table) } : undefined);
  }

  const [only] = objects;
  const object = only && objects.length === 1 ? only : mergerOf(objects, union, !hasScalars && !isListed);
  if (table.usage.isOpen(object)) return undefined;
  const type = table.typeOf(
    object,
    object.name === undefined && own ? { ...place, words: 'object' } : place,
    use,
  );
  const conversion = type.conversion && { ...type.conversion, skipsScalars: hasScalars };
  return finish(new Map(objects.map((one) => [one, type])), conversion);
}
