/** At most `requests` in any `per` milliseconds. */
export interface Rate {
  readonly requests: number;
  readonly per: number;
}

/**
 * The server counts a request when it arrives, which is some time after it starts. These are the milliseconds
 * allowed for that: as a rule, and at the most.
 */
export function travelTimes({ per }: Rate): { usual: number; longest: number } {
  return { usual: Math.min(per / 10, 1000), longest: Math.min(per, 1000) };
}
