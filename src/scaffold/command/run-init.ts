import { existsSync, lstatSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { configName } from '../config/config.js';
import { parseConfig } from '../config/read-config.js';
import { GenerateError, type Warn } from '../generate-error.js';
import { generate, withinStack } from '../generate.js';
import { configText } from '../init/config-text.js';
import { guessConfig } from '../init/guess-config.js';
import { loadDocument } from '../input/load-document.js';
import { isRemote, sourceNamed, type Source } from '../input/source.js';
import { readManifest } from '../output/manifest.js';
import { deliver } from './deliver.js';
import type { InitCommand } from './parse-command.js';
import { progress, say } from './terminal.js';

/** A path as the config has it: relative to the config, with forward slashes. */
function fromConfig(file: string, path: string): string {
  const steps = relative(dirname(resolve(file)), resolve(path));
  return isAbsolute(steps) ? steps : steps.replaceAll(sep, '/') || '.';
}

/** A config is shared, so it gets no credentials. */
function addressOf({ url, label }: Source, file: string, warn: Warn): string {
  if (!isRemote(url)) return fromConfig(file, label);
  const secrets = [...url.searchParams.keys()].filter((key) =>
    /key|token|secret|pass|auth|sig|credential|code/i.test(key),
  );
  const address = new URL(url);
  address.username = address.password = '';
  for (const key of secrets) address.searchParams.delete(key);
  if (address.href !== url.href)
    warn(
      `${file}: the credentials in the document's URL are left out; to use them again, run kyrie generate URL --config ${file}`,
    );
  return address.href;
}

/** Writes the config, and returns what puts things back as they were. */
function writeConfig(file: string, text: string): () => void {
  const before = existsSync(file) ? readFileSync(file) : undefined;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
  return () => (before ? writeFileSync(file, before) : rmSync(file));
}

/** Resolves to the exit code. */
export async function runInit(command: InitCommand): Promise<number> {
  const { input, out, only, remoteRefs, force, config: file = configName } = command;
  if (lstatSync(file, { throwIfNoEntry: false }) && !force)
    throw new GenerateError(
      `${file}: exists; run kyrie generate to use it, or pass --force to replace it. Nothing was written`,
    );
  if (resolve(file) === resolve(input))
    throw new GenerateError(`${file}: is the document; choose another --config`);
  const warnings = new Set<string>();
  const warn = (message: string) => void warnings.add(message);
  const source = sourceNamed(input);
  progress(`Reading ${source.label}`);
  const root = await loadDocument(source, { warn, remoteRefs });
  const place = { input: addressOf(source, file, warn), out: fromConfig(file, out) };

  progress('Choosing names');
  const loaded = [...warnings];
  const guesses = withinStack(root, () => guessConfig(root, only));
  // Guessing tries plans that are then given up, with their warnings.
  warnings.clear();
  loaded.forEach(warn);
  const text = configText({
    $schema: './node_modules/kyrie/config.schema.json',
    ...place,
    only: only.length > 0 ? only : undefined,
    remoteRefs: remoteRefs || undefined,
    ...guesses,
  });

  progress('Generating code');
  const manifest = readManifest(out);
  const sdk = generate(root, { config: parseConfig(text, file) });
  const delivery = { sdk, out, manifest, warnings: [...warnings], inputs: [input, file] };
  const code = deliver(command, { ...delivery, writeFirst: () => writeConfig(file, text) });
  say(`${file} holds the guesses; edit it, and run kyrie generate`);
  return code;
}
