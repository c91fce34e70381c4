import { docComment } from '../code/doc-comment.js';
import { between, block, braced, callWith, guarded, layOut, listOf, oneLine } from '../code/layout.js';
import { quoted } from '../code/literals.js';
import { NamePool } from '../names/name-pool.js';
import { memberName } from '../names/words.js';
import type { Api, SecurityScheme } from '../openapi/api.js';
import { isAbsolute } from '../openapi/read-servers.js';
import type { ClientOptions } from '../../client/options.js';
import type { ResourceClass } from '../types/sdk-types.js';
import { credentialFiller, credentialPlaces, placesConstant } from './credential-params.js';
import type { SourceFile } from './source-file.js';

/** A security scheme's option may not take one of these names. The compiler keeps the list complete. */
const clientOptions: Record<keyof ClientOptions, true> = {
  baseUrl: true,
  headers: true,
  auth: true,
  trustedOrigins: true,
  middleware: true,
  timeout: true,
  totalTimeout: true,
  retry: true,
  idempotencyKey: true,
  concurrency: true,
  rateLimit: true,
  throwOn: true,
  throwOnInvalid: true,
  requestId: true,
  arrayFormat: true,
  parseJson: true,
  stringifyJson: true,
  maxResponseSize: true,
  log: true,
  fetch: true,
  ky: true,
};

export type AuthOption = SecurityScheme & { readonly option: string };

export function authOptionsOf({ security }: Api): AuthOption[] {
  const pool = new NamePool([...Object.keys(clientOptions), ...Object.getOwnPropertyNames(Object.prototype)]);
  return security.map((scheme) => {
    const name = memberName(scheme.name.replace(/^OAuth/, 'oauth'));
    return { ...scheme, option: pool.claim(name, `${name}Credential`) };
  });
}

function purposeOf(scheme: AuthOption): string {
  if (scheme.kind === 'apiKey')
    return `Sent in the \`${scheme.key}\` ${scheme.in === 'query' ? 'query parameter' : scheme.in}.`;
  return scheme.kind === 'basic' ? 'Sent as HTTP Basic credentials.' : 'Sent as a bearer token.';
}

function optionField(scheme: AuthOption, file: SourceFile): string {
  const credential = file.kyrieType('Credential');
  const type = scheme.kind === 'basic' ? `{ username: ${credential}; password: ${credential} }` : credential;
  const description = [purposeOf(scheme), scheme.description].filter(Boolean).join('\n\n');
  return `${docComment({ description }, '  ')}  ${scheme.option}?: ${type} | undefined;`;
}

function authStatement(scheme: AuthOption, file: SourceFile): string {
  const value = `options.${scheme.option}`;
  const middleware =
    scheme.kind === 'apiKey'
      ? callWith(file.kyrie('apiKey'), [], { [scheme.in]: quoted(scheme.key), value })
      : `${file.kyrie(scheme.kind)}(${scheme.kind === 'basic' ? `${value}.username, ${value}.password` : value})`;
  return guarded(`${value} !== undefined`, `auth.push(${oneLine(middleware)});`);
}

/** Credentials follow an operation to its own server only while the base URL is the document's too. */
function trustStatement({ baseUrl, operations }: Api): string | undefined {
  if (!isAbsolute(baseUrl)) return undefined;
  const origins = new Set(operations.flatMap(({ server }) => (server ? new URL(server).origin : [])));
  origins.delete(new URL(baseUrl).origin);
  if (origins.size === 0) return undefined;
  const list = between(
    'const trustedOrigins = options.baseUrl ? [] : ',
    listOf([...origins].sort().map(quoted)),
    ';',
  );
  return `  // Some operations have servers of their own. Credentials for another base URL don't go there.\n${layOut(list, '  ')}`;
}

export function createApiFile(api: Api, resources: readonly ResourceClass[], file: SourceFile): string {
  const classes = resources.flatMap((one) => [
    one,
    ...(one.plan.subtypes?.classes.map(({ name }) => ({ ...one, name })) ?? []),
  ]);
  const schemes = authOptionsOf(api);
  const hasBaseUrl = isAbsolute(api.baseUrl);
  const baseUrlField = hasBaseUrl
    ? `${docComment({ description: `Default: \`${api.baseUrl}\`.` }, '  ')}  baseUrl?: string | URL | undefined;`
    : `${docComment({ description: api.baseUrl ? `The document gives only \`${api.baseUrl}\`.` : 'The document names no server.' }, '  ')}  baseUrl: string | URL;`;
  const trust = trustStatement(api);
  const settings = [
    ...(trust ? ['trustedOrigins'] : []),
    '...options',
    ...(hasBaseUrl ? [`baseUrl: options.baseUrl ?? ${quoted(api.baseUrl)}`] : []),
    ...(schemes.length > 0 ? ['auth'] : []),
  ];
  const bound = classes.map((one) => `${one.name}: ${file.value(one)}.using(client)`);
  const repeated = schemes.flatMap(({ name, option }) => {
    const places = credentialPlaces(name, resources);
    return places ? { value: `options.${option}`, constant: `${option}Parameters`, places } : [];
  });
  const statements = [
    ...(schemes.length > 0 ? ['  const auth = [options.auth ?? []].flat();'] : []),
    ...schemes.map((scheme) => authStatement(scheme, file)),
    ...repeated.map(({ value, constant }) =>
      guarded(`${value} !== undefined`, `auth.push(asParameter(${value}, ${constant}));`),
    ),
    ...(trust ? [trust] : []),
    layOut(
      between(
        `const client = ${file.kyrie('createClient')}(`,
        settings.length > 1 ? braced(settings) : 'options',
        ');',
      ),
      '  ',
    ),
    layOut(between('return ', braced(['client', ...bound]), ';'), '  '),
  ];
  return file.text([
    block(`export interface ApiOptions extends ${file.kyrieType('ClientOptions')}`, [
      baseUrlField,
      ...schemes.map((scheme) => optionField(scheme, file)),
    ]),
    block('export interface Api', [
      `  readonly client: ${file.kyrieType('Client')};`,
      ...classes.map(({ name }) => `  readonly ${name}: typeof ${name};`),
    ]),
    ...repeated.map(({ constant, places }) => placesConstant(constant, places)),
    ...(repeated.length > 0 ? [credentialFiller(file)] : []),
    `/** Makes a client, and returns it with every class bound to it. */\nexport function createApi(options: ApiOptions${hasBaseUrl ? ' = {}' : ''}): Api {\n${statements.join('\n')}\n}`,
  ]);
}
