/** The result of `work`, or `undefined` if it throws. For users' functions that are given what they may not expect. */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
