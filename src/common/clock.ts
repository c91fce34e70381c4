let last = 0;

/** A number greater than all before it. It orders events that may fall in one millisecond. */
export const tick = (): number => ++last;
