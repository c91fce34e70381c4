import { serialOf, type Tracked } from '../record-state.js';

/** A record is repeated whole only if it and those inside it are at most this many. */
const mostRepeated = 1000;

/** Whether to write this occurrence of a record whole, as against by its id. `depth` counts the records around it. */
export type IsWhole = (record: Tracked, depth: number) => boolean;

/**
 * Records that hold one another would be written along every path, which has no useful end. Each is written whole
 * once, where it is nearest to the root and a server looks for it. Small records in no cycle are whole everywhere.
 */
export function wholeOnce(root: Tracked, childrenOf: (record: Tracked) => Tracked[]): IsWhole {
  const depths = new Map<number, number>();
  const isSmall = new Map<number, boolean>();

  function measureDepths(): void {
    const queue: [Tracked, number][] = [[root, 0]];
    depths.set(serialOf(root), -1);
    for (const [record, depth] of queue) {
      for (const child of childrenOf(record)) {
        if (depths.has(serialOf(child))) continue;
        depths.set(serialOf(child), depth + 1);
        queue.push([child, depth + 1]);
      }
    }
  }

  function measureSize(record: Tracked): boolean {
    // A cycle makes the list grow until it is too long.
    const inside = [record];
    for (const each of inside)
      for (const child of childrenOf(each)) if (inside.push(child) > mostRepeated) return false;
    return true;
  }

  return (record, depth) => {
    const serial = serialOf(record);
    if (depths.size === 0) measureDepths();
    if (depth <= (depths.get(serial) ?? depth)) return !!depths.set(serial, -1);
    if (!isSmall.has(serial)) isSmall.set(serial, measureSize(record));
    return isSmall.get(serial) ?? false;
  };
}
