import { isList } from '../../common/plain-object.js';
import type { DocumentNode } from '../input/document-node.js';
import type { Literal, ScalarShape } from './shape.js';

export type ValueType = 'string' | 'number' | 'boolean' | 'null' | 'binary' | 'list' | 'object';

const standardTypes = new Map<string, ValueType>([
  ['string', 'string'],
  ['number', 'number'],
  ['integer', 'number'],
  ['boolean', 'boolean'],
  ['null', 'null'],
  ['array', 'list'],
  ['object', 'object'],
  ['file', 'binary'],
]);

const commonMistakes: [RegExp, string][] = [
  [/^(int(32|64)?|long|float|double|decimal)$/, 'number'],
  [/^bool$/, 'boolean'],
  [/^(str|text|uuid|date|date-?time)$/, 'string'],
  [/^list$/, 'array'],
];

function declaredTypes(node: DocumentNode): ValueType[] {
  return node.texts('type').flatMap((written) => {
    const lower = written.toLowerCase();
    const meant = commonMistakes.find(([pattern]) => pattern.test(lower))?.[1] ?? lower;
    const type = standardTypes.get(meant);
    if (!standardTypes.has(written))
      node.warn(`"${written}" is not a type; read as ${type ? meant : 'any value'}`);
    return type ?? [];
  });
}

function listedValues(parts: readonly DocumentNode[]): unknown[] | undefined {
  const part = parts.findLast((one) => one.raw('const') !== undefined || isList(one.raw('enum')));
  if (!part) return undefined;
  const values = part.raw('enum');
  return part.raw('const') === undefined && isList(values) ? values : [part.raw('const')];
}

function typeOfValue(value: unknown): ValueType {
  if (value === null) return 'null';
  return isList(value) ? 'list' : (standardTypes.get(typeof value) ?? 'object');
}

/** The types that the parts allow: as declared, or else as their keywords imply. Empty for any value. */
export function typesOf(parts: readonly DocumentNode[]): ValueType[] {
  const declared = parts.map(declaredTypes).findLast((types) => types.length > 0);
  if (declared) return [...new Set(declared)];
  const mentions = (...keywords: string[]) =>
    parts.some((part) => keywords.some((keyword) => part.has(keyword)));
  if (mentions('properties', 'additionalProperties', 'patternProperties')) return ['object'];
  if (mentions('items', 'prefixItems')) return ['list'];
  if (parts.some((part) => /^(binary|date|date-time)$/.test(part.text('format') ?? ''))) return ['string'];
  return [...new Set(listedValues(parts)?.map(typeOfValue))];
}

/** Unquoted YAML makes `1` of the string `"1"`, so values are read as the declared type. */
function literalsOf(kind: ValueType, values: unknown[], isOnlyType: boolean): Literal[] | undefined {
  const literals = values
    .filter((value) => typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean')
    .filter((value) => isOnlyType || typeof value === kind)
    .map((value) =>
      kind === 'string' ? String(value) : kind === 'number' ? Number(value) : String(value) === 'true',
    );
  const isExact = (value: Literal) => typeof value !== 'number' || Math.abs(value) <= Number.MAX_SAFE_INTEGER;
  return literals.length > 0 && literals.every(isExact) ? [...new Set(literals)] : undefined;
}

export function scalarShape(
  kind: ScalarShape['kind'],
  parts: readonly DocumentNode[],
  isOnlyType: boolean,
): ScalarShape {
  const last = (keyword: string) => parts.findLast((part) => part.has(keyword))?.text(keyword);
  const format = last('format');
  const isBytes = last('contentMediaType') === 'application/octet-stream' && !last('contentEncoding');
  if (kind === 'binary' || (kind === 'string' && (format === 'binary' || isBytes))) return { kind: 'binary' };
  const values = literalsOf(kind, listedValues(parts) ?? [], isOnlyType);
  return {
    kind,
    format,
    values,
    default: last('default'),
    minimum: last('minimum'),
    example: last('example'),
  };
}
