import { GenerateError } from '../generate-error.js';
import type { DocumentNode } from '../input/document-node.js';

export interface OperationNode {
  readonly method: string;
  readonly path: string;
  readonly pathItem: DocumentNode;
  readonly node: DocumentNode;
}

function matches({ path, node }: OperationNode, choice: string): boolean {
  if (!choice.startsWith('/'))
    return node.texts('tags').some((tag) => tag.toLowerCase() === choice.toLowerCase());
  if (choice.endsWith('*')) return path.startsWith(choice.replace(/\*+$/, ''));
  const prefix = choice.replace(/\/$/, '');
  return path === prefix || path.startsWith(`${prefix}/`);
}

/** The operations that have one of the tags in `only`, or lie at or under one of its paths. */
export function selectOperations(operations: OperationNode[], only: readonly string[]): OperationNode[] {
  if (only.length === 0) return operations;
  const picksAny = (choice: string) => operations.some((operation) => matches(operation, choice));
  // A tag may hold a comma itself.
  const choices = only.flatMap((list) =>
    picksAny(list) ? list : list.split(',').map((choice) => choice.trim()),
  );
  const unmatched = choices.find((choice) => !picksAny(choice));
  if (unmatched !== undefined) {
    const tags = [...new Set(operations.flatMap(({ node }) => node.texts('tags')))].sort();
    const known = tags.length > 0 ? `the tags are ${tags.join(', ')}` : 'the document has no tags';
    throw new GenerateError(`--only "${unmatched}" matches no tag or path; ${known}`);
  }
  return operations.filter((operation) => choices.some((choice) => matches(operation, choice)));
}
