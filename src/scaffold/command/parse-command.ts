import { parseArgs } from 'node:util';
import type { GenerateOptions } from '../generate.js';

export const help = `Usage:
  kyrie generate SPEC --out DIR [options]
  kyrie generate SAMPLE --name CLASS --path PATH --out DIR [options]

Writes an SDK of resource classes from a Swagger 2.0, OpenAPI 3.0 or 3.1 document,
or one class from a sample response. The input is JSON or YAML: a file, a URL, or -
for standard input.

Options:
  -o, --out DIR      The folder to write to
  --only TAG|PATH    Only the operations with this tag, or at or under this path;
                     may be repeated, or a list with commas
  --check            Write nothing, and exit 1 if the folder is out of date
  --force            Overwrite generated files that were edited
  --report FILE      Write each operation's class and member, and the warnings, as JSON
  --remote-refs      Fetch the $refs that point to a URL
  --name CLASS       The class for a sample, such as Fabric
  --path PATH        The sample's collection, such as /fabrics or /fabrics/:slug
  -h, --help         Show this text
  -v, --version      Show Kyrie's version
`;

/** A command line that makes no sense. */
export class UsageError extends Error {}

export interface GenerateCommand extends GenerateOptions {
  readonly out: string;
  readonly check: boolean;
  readonly force: boolean;
  readonly report: string | undefined;
}

const options = {
  out: { type: 'string', short: 'o' },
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

export function parseCommand(args: string[]): GenerateCommand | 'help' | 'version' {
  const { values, positionals } = parse(args);
  const [command, input, extra] = positionals;
  if (values.help || command === 'help') return 'help';
  if (values.version) return 'version';
  if (command !== 'generate') {
    throw new UsageError(
      `${command === undefined ? 'No command' : `Unknown command "${command}"`}; expected "generate"`,
    );
  }
  const { out, name, path, report, only = [], check = false, force = false } = values;
  const empty = Object.entries(values).find(([, value]) => [value].flat().includes(''));
  if (empty) throw new UsageError(`--${empty[0]} is empty`);
  if (!input) throw new UsageError('Name the input: a file, a URL, or - for standard input');
  if (extra !== undefined)
    throw new UsageError('Name one input only; put quotes around a value that holds a space');
  if (out === undefined) throw new UsageError('--out is missing: name the folder to write to');
  if (check && force) throw new UsageError("--check writes nothing, so it can't go with --force");
  if ((name === undefined) !== (path === undefined))
    throw new UsageError('A sample needs both --name and --path');
  const sample = name === undefined || path === undefined ? undefined : { name, path };
  if (sample && only.length > 0)
    throw new UsageError("--only picks from a document, so it can't go with a sample");
  return { input, out, only, check, force, report, sample, remoteRefs: values['remote-refs'] ?? false };
}
