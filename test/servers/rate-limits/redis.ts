import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Starts Debian's redis-server on a socket in a temporary folder. */
export async function startRedis() {
  const folder = mkdtempSync(join(tmpdir(), 'kyrie-redis-'));
  const path = join(folder, 'redis.sock');
  const child = spawn('redis-server', ['--port', '0', '--unixsocket', path, '--save', ''], { cwd: folder });
  const closed = new Promise((resolve) => child.once('close', resolve));
  await new Promise<void>((resolve, reject) => {
    let output = '';
    child.stdout.on('data', (chunk: Buffer) => {
      if (/ready to accept connections/i.test((output += chunk.toString()))) resolve();
    });
    child.once('error', (error) => (output += error.message));
    void closed.then(() => reject(new Error(`Redis didn't start. Run npm run test:servers.\n${output}`)));
  });
  return {
    path,
    /** It keeps its connections, and answers nothing. */
    freeze: () => child.kill('SIGSTOP'),
    thaw: () => child.kill('SIGCONT'),
    async stop() {
      child.kill('SIGKILL');
      await closed;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
