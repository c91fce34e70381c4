import { isList, isObject } from '../../common/plain-object.js';
import type { DocumentNode } from './document-node.js';

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    // A bare percent sign, as in a schema named `100%`.
    return text;
  }
}

const identifiers = new WeakMap<DocumentNode, Map<string, DocumentNode>>();

/** The schema in a file that calls itself `identifier`: its `$id`, or `#` and its `$anchor`. */
export function identifiedIn(root: DocumentNode, identifier: string): DocumentNode | undefined {
  let index = identifiers.get(root);
  if (!index) {
    identifiers.set(root, (index = new Map<string, DocumentNode>()));
    const nodes = [root];
    for (const node of nodes) {
      const [id, anchor] = [node.text('$id'), node.text('$anchor')];
      if (id) index.set(id, node);
      if (anchor) index.set(`#${anchor}`, node);
      if (!isObject(node.value) && !isList(node.value)) continue;
      for (const [key, value] of Object.entries(node.value))
        if (typeof value === 'object') nodes.push(node.at(key));
    }
  }
  return index.get(identifier);
}

/** Follows the part of a reference after its `#`: a JSON Pointer or an anchor. */
export function followFragment(root: DocumentNode, fragment: string): DocumentNode | undefined {
  if (fragment === '' || fragment === '/') return root;
  if (!fragment.includes('/')) return identifiedIn(root, `#${fragment}`);
  let node = root;
  for (const token of fragment.replace(/^\//, '').split('/')) {
    const key = token.replaceAll('~1', '/').replaceAll('~0', '~');
    const child = (holder: DocumentNode) =>
      [holder.at(decoded(key)), holder.at(key)].find(({ value }) => value !== undefined);
    const next = child(node) ?? child(node.resolved);
    if (!next) return undefined;
    node = next;
  }
  return node;
}
