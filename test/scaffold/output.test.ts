import { mkdirSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { object, oneCall, ref, text, things } from './documents.js';
import { sdkFor, Workspace } from './workspace.js';

const before = things({ part: ref('Part') }, { Part: object({ a: text }) });
const after = things({ name: text });

async function generated() {
  const workspace = new Workspace();
  await workspace.generate(before);
  return workspace;
}

test("a second run brings the folder up to date, and leaves the user's own files", async () => {
  const workspace = await generated();
  workspace.write('sdk/models/mine.ts', 'mine');

  const { stdout } = await workspace.generate(after, '--force');

  expect(workspace.files()).toEqual({ ...(await sdkFor(after)).files, 'models/mine.ts': 'mine' });
  expect(stdout).toMatch(/^5 operations on 1 class in .*sdk: 2 files written, 1 removed\n$/);
});

test('an edited file that is due to change stops the run, short of --force', async () => {
  const workspace = await generated();
  workspace.write('sdk/resources/thing.ts', 'edited');
  const files = workspace.files();

  const { code, stderr } = await workspace.generate(after);

  expect([code, stderr, workspace.files()]).toEqual([
    1,
    expect.stringMatching(/thing\.ts: edited.*--force/),
    files,
  ]);
  await workspace.generate(after, '--force');
  expect(workspace.files()).toEqual((await sdkFor(after)).files);
});

test('an edited file that is not due to change, or no longer needed, is kept', async () => {
  const workspace = await generated();
  workspace.write('sdk/api.ts', 'edited');
  workspace.write('sdk/models/part.ts', 'edited');

  const { code, stdout } = await workspace.generate(after);

  expect([code, stdout]).toEqual([0, expect.stringContaining('2 edited and kept')]);
  expect(workspace.files()).toMatchObject({ 'api.ts': 'edited', 'models/part.ts': 'edited' });
});

test("a file that the generator didn't write is never replaced", async () => {
  const workspace = new Workspace();
  workspace.write('sdk/index.ts', 'mine');

  const { code, stderr } = await workspace.generate(before, '--force');

  expect([code, stderr, workspace.files()]).toEqual([
    1,
    expect.stringContaining('index.ts: not written by kyrie generate'),
    { 'index.ts': 'mine' },
  ]);
});

test('a link in the folder leads no write out of it', async () => {
  const workspace = await generated();
  const elsewhere = join(workspace.root, 'elsewhere');
  mkdirSync(elsewhere);
  rmSync(join(workspace.out, 'models'), { recursive: true });
  symlinkSync(elsewhere, join(workspace.out, 'models'), 'junction');

  expect([(await workspace.generate(before)).code, readdirSync(elsewhere)]).toEqual([1, []]);
});

test('a failed run leaves the earlier output whole', async () => {
  const workspace = await generated();
  const files = workspace.files();

  expect((await workspace.generate(things({ part: ref('Missing') }))).code).toBe(1);
  expect((await workspace.generate(after, '--report', workspace.root)).code).toBe(1);
  expect(workspace.files()).toEqual(files);
});

test('--check names what is out of date and writes nothing', async () => {
  const workspace = await generated();
  workspace.write('sdk/api.ts', workspace.read('sdk/api.ts').replaceAll('\n', '\r\n'));
  const files = workspace.files();

  expect((await workspace.generate(before, '--check')).code).toBe(0);
  const { code, stderr } = await workspace.generate(after, '--check');

  expect([code, workspace.files()]).toEqual([1, files]);
  expect(stderr).toMatch(/part\.ts: obsolete\n.*thing\.ts: outdated\n/);
});

test('a folder with a manifest in format 1 is recognised', async () => {
  const workspace = new Workspace();
  const hashOfOld = '01d09d19c2139a46aebfb577780d123d7396e97201bc7ead210a2ebff8239dee';
  workspace.write('sdk/index.ts', 'old\n');
  workspace.write('sdk/.kyrie-manifest.json', {
    format: 1,
    files: { 'index.ts': hashOfOld },
    addedLater: true,
  });

  await workspace.generate(after);

  expect(workspace.files()).toEqual((await sdkFor(after)).files);
});

test.each([
  [{ format: 3 }, 'written by a newer Kyrie'],
  ['<<<<<<< HEAD', 'not valid JSON'],
  [{ format: 1, files: { '../input': 'x' } }, 'the entry "../input" is not valid'],
])('the manifest %j is refused', async (manifest, cause) => {
  const workspace = new Workspace();
  workspace.write('sdk/.kyrie-manifest.json', manifest);

  const { code, stderr } = await workspace.generate(oneCall('get', '/p', {}), '--force');

  expect([code, stderr]).toEqual([1, expect.stringContaining(cause)]);
});
