/** A JSON number whose digits a `number` can't give back, such as `12.50` or `90071992547409.93`. */
export class ExactNumber {
  constructor(readonly digits: string) {}

  /** Keeps the walks over data from taking this for an object with fields. */
  get [Symbol.toStringTag](): string {
    return 'ExactNumber';
  }

  toString(): string {
    return this.digits;
  }

  toJSON(): number {
    return Number(this.digits);
  }
}

/** The nearest `number` for an exact one. Any other value stays as it is. */
export const rounded = (wire: unknown): unknown => (wire instanceof ExactNumber ? wire.toJSON() : wire);
