import { travelTimes, type Rate } from './rate.js';

interface Slot {
  /** The latest time at which the server may have counted the request that used this slot. */
  countedAt: number;
}

/** Keeps to a rate as the server sees it: a slot is used again `per` after its last request arrived. */
export class SlidingWindow {
  /** A ring, with the oldest request at `next`. */
  private readonly slots: Slot[] = [];
  private next = 0;
  private fastestAnswer: number | undefined;

  constructor(private readonly rate: Rate) {}

  /** When the next request may start. */
  readyAt(): number {
    const slot = this.slots[this.next];
    return slot ? slot.countedAt + this.rate.per : 0;
  }

  /** Counts a request that starts now. Call the result when it is answered. */
  take(now: number): (answeredAt: number) => void {
    const { usual, longest } = travelTimes(this.rate);
    // Only an answer proves that a request has arrived. Waiting for those of a slow API would waste its budget.
    const isSlowApi = this.fastestAnswer !== undefined && this.fastestAnswer > usual;
    // A redirect can't wait for a slot, so it borrows from the next window.
    const earliest = Math.max(now, this.readyAt());
    const slot = (this.slots[this.next] = { countedAt: earliest + (isSlowApi ? usual : longest) });
    this.next = (this.next + 1) % this.rate.requests;
    return (answeredAt) => {
      slot.countedAt = Math.max(earliest, Math.min(slot.countedAt, answeredAt));
      if (answeredAt > now) this.fastestAnswer = Math.min(this.fastestAnswer ?? Infinity, answeredAt - now);
    };
  }
}
