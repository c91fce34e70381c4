import { isObject } from '../../common/plain-object.js';
import type { DocumentNode } from '../input/document-node.js';
import { describesValue, partsOf, requiredKeysOf } from './schema-parts.js';
import { lazy, unknownShape, type ObjectShape, type Property, type Shape } from './shape.js';

type ShapeOf = (...nodes: DocumentNode[]) => Shape;

function readProperty(key: string, nodes: DocumentNode[], required: boolean, shapeOf: ShapeOf): Property {
  const described = nodes.length > 1 ? nodes.filter(describesValue) : nodes;
  const last = described.at(-1);
  // An heir that names another schema for a property replaces the inherited one.
  const shape = last?.referent ? shapeOf(last) : shapeOf(...described);
  const marked = (keyword: string) =>
    nodes.some(
      (node) =>
        node.flag(keyword) ||
        node.resolved.flag(keyword) ||
        node.children('allOf').some((part) => part.resolved.flag(keyword)),
    );
  const notes = nodes.flatMap((node) => [...node.children('allOf'), node]);
  const inherited =
    shape.name === undefined ? partsOf(nodes).findLast((part) => part.has('description')) : undefined;
  return {
    key,
    shape,
    // Swagger's predecessor put `required: true` on the property, and many documents still do.
    required: required || nodes.some((node) => node.flag('required')),
    readOnly: marked('readOnly'),
    writeOnly: marked('writeOnly'),
    deprecated: marked('deprecated'),
    description: (notes.findLast((node) => node.has('description')) ?? inherited)?.text('description'),
  };
}

/** The object that the parts describe together: one may require a property that another declares. */
export function readObject(parts: readonly DocumentNode[], shapeOf: ShapeOf): ObjectShape {
  const declarations = new Map<string, DocumentNode[]>();
  for (const node of parts.flatMap((part) =>
    isObject(part.raw('properties')) ? part.children('properties') : [],
  )) {
    if (node.value !== false) declarations.set(node.key, [...(declarations.get(node.key) ?? []), node]);
  }
  const properties = lazy(() => {
    const required = new Set(parts.flatMap(requiredKeysOf));
    const declared = [...declarations].map(([key, nodes]) =>
      readProperty(key, nodes, required.has(key), shapeOf),
    );
    const undeclared = declared.length > 0 ? [...required].filter((key) => !declarations.has(key)) : [];
    return [...declared, ...undeclared.map((key) => ({ key, shape: unknownShape, required: false }))];
  });

  const additional = parts.findLast((part) => part.has('additionalProperties'))?.at('additionalProperties');
  const open = parts.flatMap((part) => part.children('patternProperties'));
  if (additional && (additional.value === true || isObject(additional.value))) open.push(additional);
  const others = lazy((): Shape => {
    const variants = open.map((node) => shapeOf(node));
    return variants.length > 1 ? { kind: 'union', variants } : (variants[0] ?? unknownShape);
  });
  const isOpen = open.length > 0 || (declarations.size === 0 && additional?.value !== false);
  return {
    kind: 'object',
    properties,
    others: isOpen ? others : undefined,
    isClosed: additional?.value === false,
  };
}
