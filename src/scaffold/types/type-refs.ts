import { literal } from '../code/literals.js';
import type { ScalarShape } from '../openapi/shape.js';
import type { Declaration, TypeRef } from './declaration.js';

export const plainType = (...members: string[]): TypeRef => ({ members, uses: [] });

export const unknownType = plainType('unknown');

export const textOf = ({ members }: TypeRef): string => members.join(' | ');

export function typeNamed(declaration: Declaration): TypeRef {
  const isClass = declaration.kind === 'class' || declaration.kind === 'resource';
  const conversion = isClass ? { target: declaration } : undefined;
  return { members: [declaration.name], uses: [declaration], conversion };
}

/** A union converts as its only converted member does. */
export function unionOf(types: readonly TypeRef[]): TypeRef {
  const members = new Set(types.flatMap((type) => type.members));
  if (members.has('unknown')) return unknownType;
  const isCovered = (member: string) => members.has('string') && /^['"]/.test(member);
  const isNullable = members.delete('null');
  return {
    members: [...[...members].filter((member) => !isCovered(member)), ...(isNullable ? ['null'] : [])],
    uses: types.flatMap(({ uses }) => uses),
    conversion: types.find(({ conversion }) => conversion)?.conversion,
  };
}

/** `mayBeSingle` has a lone object converted too, and not refused. */
export function listType(item: TypeRef, mayBeSingle = false): TypeRef {
  const { members, uses, conversion } = item;
  const text = members.length > 1 ? `(${textOf(item)})[]` : `${textOf(item)}[]`;
  return { members: [text], uses, conversion: conversion && { ...conversion, isList: !mayBeSingle } };
}

export function tupleType(
  elements: readonly TypeRef[],
  required: number,
  rest: TypeRef | undefined,
): TypeRef {
  const parts = elements.map((one, index) =>
    index < required ? textOf(one) : `${one.members.length > 1 ? `(${textOf(one)})` : textOf(one)}?`,
  );
  const text = [...parts, ...(rest ? [`...${textOf(listType(rest))}`] : [])].join(', ');
  return { members: [`[${text}]`], uses: [...elements, ...(rest ? [rest] : [])].flatMap(({ uses }) => uses) };
}

export function mapType(value: TypeRef): TypeRef {
  // An alias may refer to itself through an index signature, but not through `Record`.
  const mayRecur = value.uses.some(({ kind }) => kind === 'alias');
  const text = mayRecur ? `{ [key: string]: ${textOf(value)} }` : `Record<string, ${textOf(value)}>`;
  return { members: [text], uses: value.uses };
}

export const isDate = ({ kind, format, values }: ScalarShape): boolean =>
  kind === 'string' && !values && /^date(-?time)?$/.test(format ?? '');

export function dateType({ format }: ScalarShape): TypeRef {
  return { ...plainType('Date'), conversion: { target: 'Date', isDateOnly: format === 'date' } };
}

export function scalarType({ kind, format, values }: ScalarShape): TypeRef {
  const isEveryBoolean = kind === 'boolean' && values?.length === 2;
  if (values && !isEveryBoolean) return plainType(...values.map(literal));
  // Kyrie gives a bigint only for an integer that a number can't hold.
  if (kind === 'number' && /^u?int64$/.test(format ?? '')) return plainType('number', 'bigint');
  return plainType(kind === 'binary' ? 'Blob' : kind);
}
