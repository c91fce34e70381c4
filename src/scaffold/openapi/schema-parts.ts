import { isList, isObject } from '../../common/plain-object.js';
import type { DocumentNode } from '../input/document-node.js';

/** The schemas that a value must satisfy together: `nodes`, and all that their `$ref` and `allOf` bring in. */
export function partsOf(nodes: readonly DocumentNode[]): DocumentNode[] {
  const seen = new Set<DocumentNode>();
  const parts: DocumentNode[] = [];
  const visit = (node: DocumentNode) => {
    if (seen.has(node)) return;
    seen.add(node);
    // Inherited parts come first, so that later ones can narrow them.
    for (const base of basesOf(node)) visit(base);
    parts.push(node);
  };
  nodes.forEach(visit);
  return parts;
}

export function basesOf(node: DocumentNode): DocumentNode[] {
  return [...(node.referent ? [node.referent] : []), ...node.children('allOf')];
}

const structure = [
  'properties',
  'patternProperties',
  'items',
  'prefixItems',
  'enum',
  'const',
  'oneOf',
  'anyOf',
];

/** Whether a schema's own keywords say more than a type, a constraint or a description. */
export function addsStructure(node: DocumentNode): boolean {
  const isFilled = (value: unknown) =>
    isObject(value) ? Object.keys(value).length > 0 : value !== undefined;
  return (
    structure.some((keyword) => isFilled(node.raw(keyword))) || isObject(node.raw('additionalProperties'))
  );
}

/** Whether a schema says what kind of value it holds, itself or through others. */
export function describesValue(node: DocumentNode): boolean {
  return partsOf([node]).some((part) => addsStructure(part) || part.has('type'));
}

export function requiredKeysOf(node: DocumentNode): string[] {
  return isList(node.raw('required')) ? node.texts('required') : [];
}

export function allowsNull(node: DocumentNode): boolean {
  const lists = (keyword: string, value: unknown) => [node.raw(keyword)].flat().includes(value);
  return node.flag('nullable') || node.flag('x-nullable') || lists('type', 'null') || lists('enum', null);
}

const catalogueNames = new WeakMap<DocumentNode, string>();

/** Gives a schema in another file the name that the document lists it under, as in `Pet: { $ref: pet.yaml }`. */
export function adoptCatalogueNames(root: DocumentNode): void {
  for (const entry of namedSchemasOf(root)) {
    const isElsewhere = entry.text('$ref')?.startsWith('#') === false && !addsStructure(entry);
    try {
      const schema = isElsewhere ? entry.resolved : entry;
      if (schema.file !== root.file && !catalogueNames.has(schema)) catalogueNames.set(schema, entry.key);
    } catch {
      // The schema may never be used; if it is, reading it fails.
    }
  }
}

/** The name under which a document or a file of its own offers the schema. */
export function schemaName(node: DocumentNode): string | undefined {
  const { parent } = node;
  if (catalogueNames.has(node)) return catalogueNames.get(node);
  if (!parent) return /([^/]+?)(\.schema)?(\.\w+)?$/.exec(node.file.label.replaceAll('\\', '/'))?.[1];
  const isCatalogue =
    ['schemas', 'definitions', '$defs'].includes(parent.key) && parent.parent?.key !== 'properties';
  const isTopOfSchemaFile = !parent.parent && !['items', 'additionalProperties'].includes(node.key);
  return isCatalogue || isTopOfSchemaFile ? node.key : undefined;
}

export function namedSchemasOf(root: DocumentNode): DocumentNode[] {
  return [...root.at('components').resolved.children('schemas'), ...root.children('definitions')];
}

/** OpenAPI 3.0 can't make a `$ref` nullable, so some documents hold a copy of `user` named `nullable-user`. */
export function originalOfNullable(node: DocumentNode): DocumentNode | undefined {
  const name = /^(?:nullable[-_]?(.+)|(.+?)[-_]?nullable)$/i.exec(node.key);
  const original =
    name && allowsNull(node) && node.has('properties')
      ? node.parent?.at(name[1] ?? name[2] ?? '')
      : undefined;
  const outline = (schema: DocumentNode) =>
    JSON.stringify([schema.raw('properties'), schema.raw('required'), schema.raw('allOf')]);
  return original && schemaName(node) && outline(original) === outline(node) ? original : undefined;
}
