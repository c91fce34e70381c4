import type { Conversion, Declaration, TypeDeclaration } from '../types/declaration.js';
import type { ResourceClass, SdkTypes } from '../types/sdk-types.js';

export type Printable = ResourceClass | TypeDeclaration;

function conversionsOf(declaration: Printable): (Conversion | string | undefined)[] {
  if (declaration.kind === 'class') return declaration.fields.map(({ type }) => type.conversion);
  if (declaration.kind !== 'resource') return [];
  const { attributes, methods } = declaration;
  const fields = [...attributes, ...methods.flatMap((method) => method.arguments)];
  return [
    ...fields.map(({ type }) => type.conversion),
    ...methods.flatMap(({ result }) => [result.returns, result.walked?.returns]),
  ];
}

/** The classes and functions that a declaration needs at run time. */
function dependenciesOf(declaration: Printable): Declaration[] {
  const targets =
    declaration.kind === 'chooser'
      ? [...declaration.cases.map(({ target }) => target), declaration.fallback]
      : conversionsOf(declaration).map((one) => (typeof one === 'object' ? one.target : undefined));
  return targets.filter((target) => typeof target === 'object');
}

/** The nodes that `starts` lead to and that are not yet in `seen`, each after those that it leads to. */
function postOrder<T>(starts: Iterable<T>, next: (node: T) => Iterable<T>, seen = new Set<T>()): T[] {
  const order: T[] = [];
  const stack: { node?: T; rest: Iterator<T> }[] = [{ rest: starts[Symbol.iterator]() }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const step = top.rest.next();
    if (step.done) {
      if (top.node !== undefined) order.push(top.node);
      stack.pop();
    } else if (!seen.has(step.value)) {
      seen.add(step.value);
      stack.push({ node: step.value, rest: next(step.value)[Symbol.iterator]() });
    }
  }
  return order;
}

/** For each node, one member of the cycle that it is part of (Kosaraju's algorithm). */
function cyclesOf(edges: ReadonlyMap<string, ReadonlySet<string>>): Map<string, string> {
  const reversed = new Map([...edges.keys()].map((node): [string, string[]] => [node, []]));
  for (const [from, targets] of edges) for (const to of targets) reversed.get(to)?.push(from);
  const [cycles, seen] = [new Map<string, string>(), new Set<string>()];
  for (const leader of postOrder(edges.keys(), (node) => edges.get(node) ?? []).reverse()) {
    for (const member of postOrder([leader], (node) => reversed.get(node) ?? [], seen))
      cycles.set(member, leader);
  }
  return cycles;
}

/** Which files import each other at run time, however indirectly. Either of two such files may load first. */
export class ImportCycles {
  readonly #cycles: ReadonlyMap<string, string>;

  constructor({ classes, declarations }: SdkTypes) {
    const imports = new Map<string, Set<string>>();
    for (const declaration of [...classes, ...declarations]) {
      const needed = imports.get(declaration.file) ?? new Set();
      for (const { file } of dependenciesOf(declaration)) needed.add(file);
      imports.set(declaration.file, needed);
    }
    this.#cycles = cyclesOf(imports);
  }

  joins(a: Declaration, b: Declaration): boolean {
    return a.file !== b.file && this.#cycles.get(a.file) === this.#cycles.get(b.file);
  }
}
