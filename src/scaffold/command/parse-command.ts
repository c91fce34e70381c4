import { parseArgs } from 'node:util';
import type { SampleOptions } from '../sample/plan-sample.js';

export const help = `Usage:
  kyrie init SPEC --out DIR [options]
  kyrie generate [--config FILE] [options]
  kyrie generate SPEC --out DIR [options]
  kyrie generate SAMPLE --name CLASS --path PATH --out DIR [options]

Writes an SDK of resource classes from a Swagger 2.0 or OpenAPI 3 document, or one
class from a sample response. The input is JSON or YAML: a file, a URL, or - for
standard input.

init also writes kyrie.config.json, with its guesses at names, envelopes and pages.
generate without an input reads that file.

Options:
  -o, --out DIR      The folder to write to
  --config FILE      The config to read or write. Default: kyrie.config.json
  --only TAG|PATH    Only the operations with this tag, or at or under this path;
                     may be repeated, or a list with commas
  --check            Write nothing, and exit 1 if the folder is out of date
  --force            Overwrite generated files that were edited; with init, the config too
  --report FILE      Write each operation's class and member, the warnings and the
                     breaking changes, as JSON
  --remote-refs      Fetch the $refs that point to a URL
  --name CLASS       The class for a sample, such as Fabric
  --path PATH        The sample's collection, such as /fabrics or /fabrics/:slug
  -h, --help         Show this text
  -v, --version      Show Kyrie's version
`;

/** A command line that makes no sense. */
export class UsageError extends Error {}

interface Options {
  readonly config: string | undefined;
  readonly only: readonly string[];
  readonly remoteRefs: boolean;
  /** Given where the input is a sample response. */
  readonly sample: SampleOptions | undefined;
  readonly check: boolean;
  readonly force: boolean;
  readonly report: string | undefined;
}

export type InitCommand = Options & { readonly name: 'init'; readonly input: string; readonly out: string };

/** `generate` may leave the input and the folder to the config. */
export type Command =
  | InitCommand
  | (Options & {
      readonly name: 'generate';
      readonly input: string | undefined;
      readonly out: string | undefined;
    });

const options = {
  out: { type: 'string', short: 'o' },
  config: { type: 'string' },
  only: { type: 'string', multiple: true },
  check: { type: 'boolean' },
  force: { type: 'boolean' },
  report: { type: 'string' },
  'remote-refs': { type: 'boolean' },
  name: { type: 'string' },
  path: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

function parse(args: string[]) {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    // Node goes on with advice about positional arguments that start with a dash.
    throw new UsageError(error instanceof Error ? error.message.replace(/\.(\s.*)?$/s, '') : String(error));
  }
}

export function parseCommand(args: string[]): Command | 'help' | 'version' {
  const { values, positionals } = parse(args);
  const [command, input, extra] = positionals;
  if (values.help || command === 'help') return 'help';
  if (values.version) return 'version';
  if (command !== 'generate' && command !== 'init') {
    throw new UsageError(
      `${command === undefined ? 'No command' : `Unknown command "${command}"`}; expected "init" or "generate"`,
    );
  }
  const { out, config, name, path, report, only = [], check = false, force = false } = values;
  const empty = Object.entries(values).find(([, value]) => [value].flat().includes(''));
  if (empty) throw new UsageError(`--${empty[0]} is empty`);
  if (extra !== undefined)
    throw new UsageError('Name one input only; put quotes around a value that holds a space');
  if (check && force) throw new UsageError("--check writes nothing, so it can't go with --force");
  if ((name === undefined) !== (path === undefined))
    throw new UsageError('A sample needs both --name and --path');
  const sample = name === undefined || path === undefined ? undefined : { name, path };
  if (sample && only.length > 0)
    throw new UsageError("--only picks from a document, so it can't go with a sample");
  if (sample && (command === 'init' || config !== undefined || !input))
    throw new UsageError(
      '--name and --path go with a sample and no config: kyrie generate SAMPLE --name CLASS --path PATH',
    );
  const shared = { config, only, check, force, report, sample, remoteRefs: values['remote-refs'] ?? false };
  const missingOut = new UsageError('--out is missing: name the folder to write to');
  if (command === 'generate') {
    if (input === '') throw new UsageError('Name the input: a file, a URL, or - for standard input');
    if (input !== undefined && out === undefined && config === undefined) throw missingOut;
    return { name: command, input, out, ...shared };
  }
  if (!input || input === '-')
    throw new UsageError('Name the document: a file or a URL, which the config can point to');
  if (out === undefined) throw missingOut;
  if (check) throw new UsageError("init writes files, so it can't go with --check");
  return { name: command, input, out, ...shared };
}
