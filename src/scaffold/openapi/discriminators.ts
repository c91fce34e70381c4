import type { DocumentNode } from '../input/document-node.js';
import { namedSchemasOf, schemaName } from './schema-parts.js';
import { lazy } from './shape.js';

/** A base with more heirs than this is the root of a whole API, and no use as a union. */
const mostHeirs = 100;

export function discriminatorKey(node: DocumentNode): string | undefined {
  return node.text('discriminator') ?? node.at('discriminator').text('propertyName');
}

/** Finds which schemas a `discriminator` chooses between, and by which values. */
export class Discriminators {
  constructor(private readonly root: DocumentNode) {}

  readonly #named = lazy(() => new Map(namedSchemasOf(this.root).map((node) => [node.key, node])));

  readonly #directHeirs = lazy(() => {
    const heirs = new Map<DocumentNode, DocumentNode[]>();
    for (const schema of this.#named().values()) {
      for (const base of schema
        .children('allOf')
        .flatMap((part) => this.#target(part.text('$ref'), part) ?? [])) {
        heirs.set(base, [...(heirs.get(base) ?? []), schema]);
      }
    }
    return heirs;
  });

  #target(reference: string | undefined, from: DocumentNode): DocumentNode | undefined {
    if (reference === undefined) return undefined;
    try {
      return (this.#named().get(reference) ?? from.file.lookUp(reference, from)).resolved;
    } catch {
      // The schema that holds the broken reference may never be used; if it is, reading it fails.
      return undefined;
    }
  }

  #mapping(holder: DocumentNode): [string, DocumentNode][] {
    const discriminator = holder.at('discriminator');
    return discriminator.children('mapping').flatMap((entry) => {
      const target = this.#target(String(entry.value), entry);
      if (!target) entry.warn('the mapping points to no schema; ignored');
      return target ? [[entry.key, target]] : [];
    });
  }

  /** The variants of a base that lists none itself: those of its mapping, and the schemas that `allOf` it. */
  heirsOf(base: DocumentNode): DocumentNode[] {
    const heirs = new Set([base]);
    for (const schema of heirs) for (const heir of this.#directHeirs().get(schema) ?? []) heirs.add(heir);
    for (const [, target] of this.#mapping(base)) heirs.add(target);
    heirs.delete(base);
    return heirs.size > mostHeirs ? [] : [...heirs];
  }

  /** The values that the mapping gives a variant, or else its name. */
  valuesFor(holder: DocumentNode, variant: DocumentNode): { mapped: string[]; implied: string | undefined } {
    const { resolved } = variant;
    const mapped = this.#mapping(holder).flatMap(([value, target]) => (target === resolved ? value : []));
    const extension = resolved.text('x-discriminator-value') ?? resolved.text('x-ms-discriminator-value');
    return { mapped, implied: extension ?? schemaName(resolved) };
  }
}
