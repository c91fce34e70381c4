import { createRequire } from 'node:module';
import { ownProperty } from '../../common/plain-object.js';
import { causeOf, GenerateError } from '../generate-error.js';
import { help, parseCommand, UsageError } from './parse-command.js';
import { complain, say } from './terminal.js';

const version = () => String(ownProperty(createRequire(import.meta.url)('../../../package.json'), 'version'));

async function run(args: string[]): Promise<number> {
  const command = parseCommand(args);
  if (command === 'help') process.stdout.write(help);
  else if (command === 'version') say(version());
  else if (command.name === 'init') return (await import('./run-init.js')).runInit(command);
  else return (await import('./run-generate.js')).runGenerate(command);
  return 0;
}

/** Runs the `kyrie` command, and resolves to its exit code. */
export async function main(args: string[]): Promise<number> {
  try {
    return await run(args);
  } catch (error) {
    if (error instanceof UsageError) {
      complain(`kyrie: ${error.message}. See kyrie --help`);
      return 2;
    }
    const systemPath = ownProperty(error, 'syscall') ? ownProperty(error, 'path') : undefined;
    if (typeof systemPath === 'string') complain(`kyrie: ${systemPath}: ${causeOf(error)}`);
    else if (error instanceof GenerateError) complain(`kyrie: ${error.message}`);
    // Anything else is a fault of Kyrie's, for which a stack is of use.
    else throw error;
    return 1;
  }
}
