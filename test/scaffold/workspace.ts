import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { main } from '../../src/scaffold/command/main.js';
import type { ConfigEntries } from '../../src/scaffold/config/config.js';
import type { Placement } from '../../src/scaffold/generate.js';

export type Files = Record<string, string>;

/** Runs the command in this process, which is much quicker than starting one. */
export async function kyrie(...args: string[]) {
  const output = { stdout: '', stderr: '' };
  const spies = (['stdout', 'stderr'] as const).map((stream) =>
    vi.spyOn(process[stream], 'write').mockImplementation((text) => {
      output[stream] += String(text);
      return true;
    }),
  );
  try {
    return { code: await main(args), ...output };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

/** A folder that lasts as long as the current test. */
export class Workspace {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'kyrie-')));
  readonly out = join(this.root, 'sdk');
  #scripts = 0;

  constructor() {
    onTestFinished(() => rmSync(this.root, { recursive: true, force: true }));
    this.write('package.json', { type: 'module' });
  }

  write(name: string, content: string | Uint8Array | object): string {
    const path = join(this.root, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(
      path,
      typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content),
    );
    return path;
  }

  read(name: string): string {
    return readFileSync(join(this.root, name), 'utf8');
  }

  /** Everything in the output folder. */
  files(): Files {
    const entries = readdirSync(this.out, { recursive: true, withFileTypes: true }).filter((entry) =>
      entry.isFile(),
    );
    const paths = entries.map(({ parentPath, name }) => join(parentPath, name)).sort();
    return Object.fromEntries(
      paths.map((path) => [relative(this.out, path).replaceAll('\\', '/'), readFileSync(path, 'utf8')]),
    );
  }

  generate(input: string | Uint8Array | object, ...args: string[]) {
    return kyrie('generate', this.write('input', input), '--out', this.out, ...args);
  }

  init(input: object, ...args: string[]) {
    const config = join(this.root, 'kyrie.config.json');
    return kyrie('init', this.write('input', input), '--out', this.out, '--config', config, ...args);
  }

  /** Generates from a config: these entries with the usual input and folder, or this very file. */
  configure(entries: object | string | Uint8Array, ...args: string[]) {
    const isFile = typeof entries === 'string' || entries instanceof Uint8Array;
    const config = this.write(
      'kyrie.config.json',
      isFile ? entries : { input: 'input', out: 'sdk', ...entries },
    );
    return kyrie('generate', '--config', config, ...args);
  }

  /** Type-checks a function body against the SDK, then runs it with `api` bound to `baseUrl`. */
  async run(body: string, baseUrl = 'http://127.0.0.1:9', options = ''): Promise<unknown> {
    const script = this.write(
      `script-${++this.#scripts}.ts`,
      `import * as sdk from './sdk/index.js';
      const api = sdk.createApi({ baseUrl: '${baseUrl}', retry: false, ${options} });
      export default async function (): Promise<unknown> { ${body}; return undefined; }`,
    );
    // Only some test files need the compiler, which is slow to load.
    const { typeErrors } = await import('./type-errors.js');
    expect(typeErrors(script)).toEqual([]);
    const module = (await import(script)) as { default: () => Promise<unknown> };
    return module.default();
  }
}

/** The SDK for an input that must be accepted. */
export const sdkFor = (input: string | Uint8Array | object, ...args: string[]) =>
  accepted((workspace, report) => workspace.generate(input, ...report, ...args));

/** The SDK that `kyrie init` writes, and its config. */
export async function guessedSdkFor(input: object) {
  const sdk = await accepted((workspace, report) => workspace.init(input, ...report));
  return { ...sdk, config: JSON.parse(sdk.workspace.read('kyrie.config.json')) as ConfigEntries };
}

export const configuredSdkFor = (input: object, entries: object) =>
  accepted((workspace, report) => {
    workspace.write('input', input);
    return workspace.configure(entries, ...report);
  });

async function accepted(command: (workspace: Workspace, report: string[]) => ReturnType<typeof kyrie>) {
  const workspace = new Workspace();
  const { code, stderr } = await command(workspace, ['--report', join(workspace.root, 'report.json')]);
  expect(code, stderr).toBe(0);
  const { operations, warnings } = JSON.parse(workspace.read('report.json')) as {
    operations: Placement[];
    warnings: string[];
  };
  const members = operations.map((one) => `${one.class}${one.static ? '.' : '#'}${one.member}`);
  return {
    workspace,
    operations,
    members,
    warnings,
    files: workspace.files(),
    run: workspace.run.bind(workspace),
  };
}
