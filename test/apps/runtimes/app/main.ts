// For Node, Bun and Deno.
import process from 'node:process';
import { checks } from './checks.ts';
import { observe } from './observe.ts';
import { serverChecks } from './server-checks.ts';

await observe(process.argv[2]!, { ...checks, ...serverChecks });
