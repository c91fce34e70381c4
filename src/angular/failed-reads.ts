// The `value` of a resource in error throws. The resource shows that error itself, so a form over it is only empty.

const failedReads = new WeakSet<object>();

/** Reads a resource's value, and notes what that throws. */
export function readValue<Value>(value: () => Value): Value {
  try {
    return value();
  } catch (error) {
    if (error instanceof Error) failedReads.add(error);
    throw error;
  }
}

/** What a function of signals gives, or `undefined` if it reads the value of a resource in error. */
export function unlessFailed(source: () => unknown): unknown {
  try {
    return source();
  } catch (error) {
    if (error instanceof Error && failedReads.has(error)) return undefined;
    throw error;
  }
}
