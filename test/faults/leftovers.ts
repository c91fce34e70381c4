import { subscribe } from 'node:diagnostics_channel';
import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

/** Starts to count what this process opens and fails to close. Timers count whether or not they are unref'd. */
export function watchLeftovers() {
  const sockets = new Set<Socket>();
  const timers = new Map<unknown, number>();
  const complaints: string[] = [];
  const opened = { sockets: 0, timers: 0 };

  subscribe('net.client.socket', (message) => {
    const { socket } = message as { socket: Socket };
    opened.sockets++;
    sockets.add(socket.once('close', () => sockets.delete(socket)));
  });

  const { setTimeout, clearTimeout } = globalThis;
  Object.assign(globalThis, {
    setTimeout(callback: (...args: unknown[]) => void, delay: number, ...args: unknown[]) {
      const timer = setTimeout(() => {
        timers.delete(timer);
        callback(...args);
      }, delay);
      opened.timers++;
      timers.set(timer, delay);
      return timer;
    },
    clearTimeout(timer: NodeJS.Timeout) {
      timers.delete(timer);
      clearTimeout(timer);
    },
  });

  process.on('unhandledRejection', (reason) => complaints.push(`Unhandled rejection: ${String(reason)}`));
  // Node warns where listeners pile up.
  process.on('warning', (warning) => complaints.push(String(warning)));

  /** Gives idle connections time to close. The timers in question are far longer than that wait. */
  return async () => {
    for (let tries = 0; tries < 200 && sockets.size + timers.size > 0; tries++) await sleep(50);
    return { opened, sockets: sockets.size, timers: [...new Set(timers.values())], complaints };
  };
}

export async function collectGarbage(): Promise<void> {
  // Finalizers run between collections, and may free more.
  for (let round = 0; round < 3; round++) {
    await sleep(10);
    gc!();
  }
}
