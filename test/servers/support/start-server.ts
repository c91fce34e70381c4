import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { folderOf, type App } from './apps.js';
import { Database } from './database.js';

export interface Server {
  readonly app: App;
  readonly origin: string;
  /** The URL that `/books` is under. */
  readonly baseUrl: string;
  readonly database: Database;
  /** What it has printed so far. */
  output(): string;
  stop(): Promise<void>;
}

/** Starts an app on a free loopback port, with an empty database in a temporary folder. */
export async function startServer(app: App): Promise<Server> {
  const dataDir = mkdtempSync(join(tmpdir(), `kyrie-${app.name}-`));
  const [program, ...args] = app.command;
  const child = spawn(program, args, { cwd: folderOf(app), env: { ...process.env, DATA_DIR: dataDir } });
  const closed = new Promise((resolve) => child.once('close', resolve));
  const end = () => {
    child.kill('SIGKILL');
    rmSync(dataDir, { recursive: true, force: true, maxRetries: 5 });
  };
  process.once('exit', end);

  let output = '';
  const origin = await new Promise<string>((resolve, reject) => {
    const read = (chunk: Buffer) => {
      output += chunk.toString();
      const url = /http:\/\/127\.0\.0\.1:[1-9]\d*(?=\s)/.exec(output);
      if (url) resolve(url[0]);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.once('error', (error) => (output += error.message));
    void closed.then(() =>
      reject(new Error(`${app.name} didn't start. Run npm run test:servers.\n${output}`)),
    );
  });

  const database = new Database(app, dataDir);
  return {
    app,
    origin,
    baseUrl: origin + app.basePath,
    database,
    output: () => output,
    async stop() {
      process.off('exit', end);
      database.close();
      end();
      await closed;
    },
  };
}
