import { Cycles } from './cycles.js';
import { planFor, type Plan } from './plan.js';
import type { Tracked } from './record-state.js';

/** Records further inside one another than this are filled afterwards, as a chain may be deeper than the stack. */
const deepest = 50;

/** The records of one response, so that an object which its data holds twice, or in a cycle, gives one record. */
export class SharedRecords {
  // Most data makes just one record, which needs no map.
  private firstWire: object | undefined;
  private first: Tracked | undefined;
  private byWire: Map<object, Tracked[]> | undefined;
  private unfilled: (() => void)[] | undefined;
  private depth = 0;
  private knownCycles: Cycles | undefined;

  get cycles(): Cycles {
    return (this.knownCycles ??= new Cycles());
  }

  find(wire: object, plan: Plan): Tracked | undefined {
    if (wire === this.firstWire && this.first && planFor(this.first) === plan) return this.first;
    return this.byWire?.get(wire)?.find((record) => planFor(record) === plan);
  }

  add(wire: object, record: Tracked): void {
    if (this.first) (this.byWire ??= new Map()).set(wire, [...(this.byWire.get(wire) ?? []), record]);
    this.firstWire ??= wire;
    this.first ??= record;
  }

  /** Adds a record that is still empty. It has been filled by the time the outermost one is. */
  fill(wire: object, record: Tracked, fill: () => void): void {
    this.add(wire, record);
    if (this.depth === deepest) return void (this.unfilled ??= []).push(fill);
    this.depth++;
    fill();
    if (this.depth === 1) for (let next; (next = this.unfilled?.pop());) next();
    this.depth--;
  }
}
