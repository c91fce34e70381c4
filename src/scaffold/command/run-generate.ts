import { existsSync } from 'node:fs';
import { configName, entryLabel, type Config } from '../config/config.js';
import { besideConfig, readConfig } from '../config/read-config.js';
import { GenerateError } from '../generate-error.js';
import { generate } from '../generate.js';
import { loadDocument } from '../input/load-document.js';
import { sourceNamed } from '../input/source.js';
import { readManifest } from '../output/manifest.js';
import { deliver } from './deliver.js';
import { UsageError, type Command } from './parse-command.js';
import { progress } from './terminal.js';

const noConfig: Config = {
  mistake: (entry, problem) => new GenerateError(`${entryLabel(entry)}: ${problem}`),
};

/** The config that a command line names or implies. One that names its input reads none by itself. */
function configFileOf({ config, input }: Command): string | undefined {
  if (config !== undefined || input !== undefined) return config;
  if (existsSync(configName)) return configName;
  throw new UsageError(
    `Name the input: a file, a URL, or - for standard input; or write a ${configName} with kyrie init`,
  );
}

/** Resolves to the exit code. */
export async function runGenerate(command: Command): Promise<number> {
  const warnings = new Set<string>();
  const warn = (message: string) => void warnings.add(message);
  const file = configFileOf(command);
  const stored = file === undefined ? noConfig : await readConfig(file, warn);
  const pathOf = (key: 'input' | 'out') => {
    const path = command[key] ?? (stored[key] && besideConfig(file ?? '', stored[key]));
    if (path) return path;
    throw stored.mistake(
      [],
      `"${key}" is missing; add it, with the path of ${key === 'out' ? 'the folder to write to' : 'the document'}`,
    );
  };
  const [input, out] = [pathOf('input'), pathOf('out')];
  const config = command.only.length > 0 ? { ...stored, only: command.only } : stored;
  const overlays = (config.overlays ?? []).map((path) => besideConfig(file ?? '', path));
  const { sample } = command;

  const source = sourceNamed(input);
  progress(`Reading ${source.label}`);
  const remoteRefs = command.remoteRefs || config.remoteRefs === true;
  const root = await loadDocument(source, {
    warn,
    remoteRefs,
    isSample: sample !== undefined,
    overlays: overlays.map(sourceNamed),
  });
  progress('Generating code');
  const manifest = readManifest(out);
  const sdk = generate(root, { config, sample, earlier: manifest.earlier });
  return deliver(command, {
    sdk,
    out,
    manifest,
    warnings: [...warnings],
    inputs: [input, ...overlays, ...(file ? [file] : [])],
  });
}
