import { setTimeout } from 'node:timers/promises';

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

export async function milliseconds(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The median of the times that each timer gives. They take turns, so that a slow moment falls on all of them alike. */
export async function takeTurns(timers, { rounds, warmUps = 0 }) {
  const names = Object.keys(timers);
  const times = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = -warmUps; round < rounds; round++) {
    const shift = Math.abs(round) % names.length;
    for (const name of [...names.slice(shift), ...names.slice(0, shift)]) {
      const time = await timers[name]();
      if (round >= 0) times[name].push(time);
    }
  }
  return names.map((name) => [name, median(times[name])]);
}

/** The median time of each contender, in this process. */
export function race(contenders, schedule) {
  const timers = Object.entries(contenders).map(([name, work]) => [name, () => milliseconds(work)]);
  return takeTurns(Object.fromEntries(timers), schedule);
}

export const rounded = (value, digits = 2) => Number(value.toFixed(digits));

/** The memory that is in use once garbage has been collected. */
export async function retainedMemory() {
  // Finalisers of requests run between collections.
  for (let pass = 0; pass < 3; pass++) {
    globalThis.gc();
    await setTimeout(20);
  }
  return process.memoryUsage();
}
