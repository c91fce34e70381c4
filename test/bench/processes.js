import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { milliseconds, takeTurns } from './measure.js';

/** In a child process: runs and times the round that the parent names. */
export function contend(rounds, { beforeEach } = {}) {
  process.on('message', async (name) => {
    await beforeEach?.();
    process.send(await milliseconds(rounds[name]));
  });
  process.on('disconnect', () => process.exit());
  process.send('ready');
}

/** The median time of each name. Each group gets one process, which runs `script` with `args` and its names. */
export async function raceInProcesses(script, args, groups, schedule) {
  const children = [];
  const timers = {};
  for (const names of groups) {
    const child = fork(script, [...args, ...names]);
    child.on('exit', (code) => assert.equal(code, 0, `${names} failed`));
    await once(child, 'message');
    children.push(child);
    for (const name of names) {
      timers[name] = async () => {
        child.send(name);
        return (await once(child, 'message'))[0];
      };
    }
  }
  const times = await takeTurns(timers, schedule);
  for (const child of children) child.disconnect();
  return times;
}
