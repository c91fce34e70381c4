import type { CallSpec } from '../client/request/call-spec.js';
import type { Reply } from '../client/response/reply.js';
import type { Reading } from '../client/send/reading.js';
import { attempt } from '../common/attempt.js';
import { stringifyJson } from '../common/json.js';
import { requestKeyOf } from '../endpoint/request-key.js';

type Send = <Result>(spec: CallSpec, reading: Reading<Result>) => Promise<Result>;

interface Caller {
  readonly reading: Reading<unknown>;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

interface Flight {
  readonly callers: Set<Caller>;
  readonly controller: AbortController;
}

interface Creation {
  /** Words from its body, by which a response that holds the new record is recognised. */
  readonly words: readonly string[];
  readonly resource: string | undefined;
  readonly settled: Promise<unknown>;
}

/** How long a response waits for the answer to a creation whose record it may hold, in milliseconds. */
const longestWait = 1000;

/** A text that is equal for GETs that one request can answer; `undefined` for one that needs its own. */
function keyOf(spec: CallSpec): string | undefined {
  const { returns, timeout, retry, outerRetry, resource, styles, link, pathIsLink } = spec;
  const rules = [retry, outerRetry].flatMap((each): unknown[] => Object.values(each ?? {}));
  if (
    returns === 'stream' ||
    spec.onDownloadProgress ||
    spec.body !== undefined ||
    rules.some((rule) => typeof rule === 'function')
  )
    return undefined;
  const request = requestKeyOf(spec);
  // The class says which fields are secret in logs and errors.
  return (
    request &&
    attempt(() =>
      stringifyJson([request, resource, returns, timeout, retry, outerRetry, styles, link, pathIsLink]),
    )
  );
}

/** Lets equal GETs in flight share one request. */
export class SharedRequests {
  private readonly flights = new Map<string, Flight>();
  private readonly creations = new Set<Creation>();

  /** The requests in flight go on, but later calls make their own. */
  forget(): void {
    this.flights.clear();
  }

  send<Result>(spec: CallSpec, reading: Reading<Result>, next: Send): Promise<Result> {
    if (spec.method !== 'GET') return this.write(spec, reading, next);
    const key = keyOf(spec);
    const { signal } = spec;
    if (key === undefined || signal?.aborted) return next(spec, reading);
    const joined = this.flights.get(key);
    const flight = joined ?? { callers: new Set<Caller>(), controller: new AbortController() };
    const land = (): void => {
      if (this.flights.get(key) === flight) this.flights.delete(key);
    };
    let leave = (): void => undefined;
    return new Promise<Result>((resolve, reject) => {
      const caller: Caller = { reading, resolve, reject };
      flight.callers.add(caller);
      leave = () => {
        flight.callers.delete(caller);
        caller.reject(signal?.reason);
        if (flight.callers.size > 0) return;
        land();
        flight.controller.abort(signal?.reason);
      };
      signal?.addEventListener('abort', leave);
      if (joined) return;
      this.flights.set(key, flight);
      this.fly(spec, flight, next, land);
    }).finally(() => signal?.removeEventListener('abort', leave));
  }

  private fly(spec: CallSpec, { callers, controller }: Flight, next: Send, land: () => void): void {
    /** Each caller reads the reply for itself. The first failure is thrown too, for the client's events and logs. */
    function deliver(reply: Reply): void {
      const failures: unknown[] = [];
      for (const caller of callers) {
        try {
          caller.resolve(caller.reading.read(reply));
        } catch (error) {
          caller.reject(error);
          failures.push(error);
        }
      }
      if (failures.length > 0) throw failures[0];
    }
    next<unknown>(
      { ...spec, signal: controller.signal },
      {
        read: (reply) => {
          land();
          const waiting = this.creationsIn(reply, spec);
          if (!waiting) deliver(reply);
          return waiting?.then(() => deliver(reply));
        },
        refused(reply, failure) {
          land();
          for (const { reading } of callers) reading.refused?.(reply, failure);
        },
      },
    ).catch((error: unknown) => {
      land();
      for (const caller of callers) caller.reject(error);
    });
  }

  /**
   * A list may bring a new record before the answer to its creation gives the user's object its id. Reading the
   * list after that answer makes the two one object.
   */
  private creationsIn(reply: Reply, { resource }: CallSpec): Promise<void> | undefined {
    if (this.creations.size === 0 || !resource) return undefined;
    const text = reply.text.toLowerCase();
    const pending = [...this.creations].filter((each) =>
      each.words.length > 0 ? each.words.some((word) => text.includes(word)) : each.resource === resource,
    );
    if (pending.length === 0) return undefined;
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, longestWait);
      void Promise.all(pending.map(({ settled }) => settled)).then(() => {
        clearTimeout(timer);
        resolve();
      });
    });
  }

  /** A read that overlaps a write may miss it, so no later call may join that read. */
  private write<Result>(spec: CallSpec, reading: Reading<Result>, next: Send): Promise<Result> {
    this.forget();
    const read = (reply: Reply): Result => {
      this.forget();
      return reading.read(reply);
    };
    const result = next(spec, { ...reading, read }).finally(() => this.forget());
    if (spec.endpoint === 'create') {
      const texts =
        attempt(() => stringifyJson(spec.body))
          ?.toLowerCase()
          .match(/(?<=:")[a-z\d ]+/g) ?? [];
      const creation: Creation = {
        words: texts.map((each) => each.trim()),
        resource: spec.resource,
        settled: result.catch(() => undefined).then(() => this.creations.delete(creation)),
      };
      this.creations.add(creation);
    }
    return result;
  }
}
