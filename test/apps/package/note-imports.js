// A hook for `module.register` that prints the URL of each module that is imported.
import { writeSync } from 'node:fs';

export async function resolve(specifier, context, next) {
  const resolved = await next(specifier, context);
  writeSync(1, `${resolved.url}\n`);
  return resolved;
}
