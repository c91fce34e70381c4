import { callWith, between, layOut, objectOf, oneLine, type Code } from '../code/layout.js';
import { literal, quoted, visibleText } from '../code/literals.js';
import type { Api } from '../openapi/api.js';
import { isAbsolute } from '../openapi/read-servers.js';
import { scalarOf } from '../openapi/shape.js';
import type { Method, ResourceClass, TypedArgument } from '../types/sdk-types.js';
import { authOptionsOf, type AuthOption } from './create-api.js';

const inlineText = (text: string) =>
  visibleText(text)
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/[\\`*_[\]<>|#]/g, '\\$&');

function exampleOf({ shape, name, type }: TypedArgument): string | undefined {
  const scalar = scalarOf(shape);
  if (scalar?.values?.[0] !== undefined) return literal(scalar.values[0]);
  if (type.members.includes('Date')) return 'new Date()';
  return (
    scalar &&
    { string: quoted(name), number: '1', boolean: 'true', null: undefined, binary: undefined }[scalar.kind]
  );
}

const requiredOf = (method: Method) => method.arguments.filter(({ required }) => required);

/** The read that takes the least explaining: a resource's list, with few parameters. */
function firstCall(classes: readonly ResourceClass[]): { owner: ResourceClass; method: Method } | undefined {
  const cost = ({ owner, method }: { owner: ResourceClass; method: Method }) => {
    const { name, operation } = method.endpoint;
    const unusual = name === 'all' ? 0 : name === 'find' ? 1 : 4;
    const isRisky = operation.method !== 'GET' || operation.deprecated === true;
    return (
      Number(isRisky) * 100 +
      unusual +
      requiredOf(method).length * 2 -
      Math.min(owner.methods.length, 20) / 10
    );
  };
  const calls = classes.flatMap((owner) => owner.methods.map((method) => ({ owner, method })));
  const callable = calls.filter(
    ({ method }) => method.endpoint.isStatic && requiredOf(method).every(exampleOf),
  );
  return callable.toSorted((a, b) => cost(a) - cost(b))[0];
}

function callLines(owner: ResourceClass, method: Method): string[] {
  const params = objectOf(Object.fromEntries(requiredOf(method).map((one) => [one.name, exampleOf(one)])));
  const call = `api.${owner.name}.${method.endpoint.name}(${params ? oneLine(params) : ''})`;
  if (!/^(Paged|Streamed)$/.test(method.result.kind) && !method.result.walked)
    return [`console.log(await ${call});`];
  return [`for await (const item of ${call}) {`, '  console.log(item);', '}'];
}

function credentialOf(scheme: AuthOption): Code | undefined {
  if (scheme.kind !== 'basic') return quoted(scheme.kind === 'bearer' ? 'your token' : 'your key');
  return objectOf({ username: quoted('you'), password: quoted('your password') });
}

function classRow({ name, file, methods, plan }: ResourceClass): string {
  const names = (isStatic: boolean) =>
    methods
      .filter(({ endpoint }) => endpoint.isStatic === isStatic)
      .map(({ endpoint }) => `\`${endpoint.name}\``)
      .join(', ');
  const subclasses = plan.subtypes?.classes.map((one) => `\`${one.name}\``).join(', ');
  const lists = [
    names(true),
    names(false) && `on a record, ${names(false)}`,
    subclasses && `subclasses ${subclasses}`,
  ].filter(Boolean);
  return `- [\`${name}\`](${encodeURI(file)}.ts): ${lists.join('; ')}`;
}

export function readmeText(api: Api, classes: readonly ResourceClass[], packageName = './index.js'): string {
  const [scheme] = authOptionsOf(api);
  const path = /^\/[\w./-]*$/.test(api.baseUrl) ? api.baseUrl : '';
  const options = {
    baseUrl: isAbsolute(api.baseUrl) ? undefined : quoted(`https://api.example.com${path}`),
    ...(scheme && { [scheme.option]: credentialOf(scheme) }),
  };
  const first = firstCall(classes);
  const snippet = [
    `import { createApi } from ${quoted(packageName)};`,
    '',
    layOut(between('const api = ', callWith('createApi', [], options), ';')),
    ...(first ? callLines(first.owner, first.method) : ['console.log(Object.keys(api));']),
  ];
  return `# ${inlineText(api.title)}

A TypeScript SDK, written by \`kyrie generate\`. It needs the \`kyrie\` package, and compiles with standard or
legacy decorators.

\`\`\`ts
${snippet.join('\n')}
\`\`\`

\`createApi\` also takes every option of Kyrie's \`createClient\`, such as \`baseUrl\`, \`auth\`, \`retry\` and \`log\`.

Generating again never overwrites a file that you have edited. Keep \`.kyrie-manifest.json\` with these files: it is
how the generator knows its own work. To add methods that outlive a change of the API, extend a class in a file
of your own.
${classes.length > 0 ? `\n## Classes\n\n${classes.map(classRow).join('\n')}\n` : ''}`;
}
