import { planFor, type Plan } from './plan.js';
import type { Tracked } from './record-state.js';

/** Records further inside one another than this are filled afterwards, as a chain may be deeper than the stack. */
const deepest = 50;

/** The records of one response, so that an object which its data holds twice, or in a cycle, gives one record. */
export class SharedRecords {
  private readonly byWire = new Map<object, Tracked[]>();
  private readonly unfilled: (() => void)[] = [];
  private depth = 0;

  find(wire: object, plan: Plan): Tracked | undefined {
    return this.byWire.get(wire)?.find((record) => planFor(record) === plan);
  }

  add(wire: object, record: Tracked): void {
    this.byWire.set(wire, [...(this.byWire.get(wire) ?? []), record]);
  }

  /** Adds a record that is still empty. It has been filled by the time the outermost one is. */
  fill(wire: object, record: Tracked, fill: () => void): void {
    this.add(wire, record);
    if (this.depth === deepest) return void this.unfilled.push(fill);
    this.depth++;
    fill();
    if (this.depth === 1) for (let next; (next = this.unfilled.pop());) next();
    this.depth--;
  }
}
