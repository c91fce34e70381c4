import { isList, isPlainObject } from '../common/plain-object.js';

/** Finds the cycles in one response's data, visiting each object once. */
export class Cycles {
  /** An object counts as reaching a cycle until all that it holds has been visited without meeting one. */
  private readonly verdicts = new Map<object, boolean>();

  areReachedFrom(value: unknown): boolean {
    // A loop, as a chain may be deeper than the stack.
    const path: [holder: object | undefined, unvisited: unknown[]][] = [[undefined, [value]]];
    for (let step; (step = path.at(-1));) {
      const [holder, unvisited] = step;
      if (unvisited.length === 0) {
        if (holder) this.verdicts.set(holder, false);
        path.pop();
        continue;
      }
      const next = unvisited.pop();
      if (!isList(next) && !isPlainObject(next)) continue;
      if (this.verdicts.get(next)) return true;
      if (this.verdicts.has(next)) continue;
      this.verdicts.set(next, true);
      path.push([next, Object.values(next)]);
    }
    return false;
  }
}
