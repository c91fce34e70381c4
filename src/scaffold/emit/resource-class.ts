import { docComment } from '../code/doc-comment.js';
import { block, callWith, fits, layOut, listOf, objectOf, oneLine } from '../code/layout.js';
import { propertyAccess, propertyKey, quoted } from '../code/literals.js';
import { pascalCase, plain } from '../names/words.js';
import type { Method, ResourceClass } from '../types/sdk-types.js';
import { listType } from '../types/type-refs.js';
import { endpointOptions, quotedIfAny } from './endpoint-options.js';
import { pathTemplate } from './endpoint-path.js';
import { classField, type Context } from './fields.js';
import type { SourceFile } from './source-file.js';
import { subclassTexts, subtypeChooser } from './subclasses.js';

/** The envelope of every response that the class reads, if they have the same one. */
export function sharedUnwrap({ methods }: ResourceClass): string | undefined {
  const reading = methods.filter(
    ({ endpoint: { operation, role } }) =>
      role !== 'stream' && (operation.result.content ?? operation.result.isUndescribed),
  );
  const paths = new Set(reading.map(({ endpoint }) => endpoint.response?.unwrap));
  return reading.length > 1 && paths.size === 1 ? [...paths][0] : undefined;
}

/** For a sample, which shows the envelope of one kind of response only. */
function tolerantUnwrap(keys: readonly string[]): string {
  const type = `{ ${keys.map((key) => `${propertyKey(key)}?: unknown`).join('; ')} }`;
  return `(body: ${type}) => ${[...keys.map((key) => propertyAccess('body', key)), 'body'].join(' ?? ')}`;
}

/** Without the option, Kyrie uses that of the class that is returned, or else that of the method's own. */
function unwrapOption(
  { endpoint: { response }, result }: Method,
  owner: ResourceClass,
  { envelopes }: Context,
): string | undefined {
  if ((!response && result.kind !== 'Streamed') || owner.plan.possibleEnvelopes) return undefined;
  const unwrap = response?.unwrap;
  const target =
    typeof result.returns === 'object' && result.returns.target !== 'Date' ? result.returns.target : owner;
  const inherited = [envelopes.get(target), envelopes.get(owner)].filter((path) => path !== undefined);
  const isImplied =
    inherited.every((path) => path === unwrap) &&
    (unwrap === undefined || envelopes.get(owner) !== undefined);
  return isImplied ? undefined : (quotedIfAny(unwrap) ?? 'false');
}

function methodComment({ endpoint: { name, operation, isStatic } }: Method, owner: ResourceClass): string {
  const isReload =
    !isStatic &&
    name === 'reload' &&
    owner.methods.some(({ endpoint }) => endpoint.isStatic && endpoint.operation === operation);
  const { summary = '', description = '', deprecated = false, documentationUrl } = operation;
  if (isReload) return docComment({ deprecated }, '  ');
  const repeatsSummary = plain(description).startsWith(plain(summary));
  const text = [repeatsSummary && description ? '' : summary, description].filter(Boolean).join('\n\n');
  return docComment({ description: text, deprecated, link: documentationUrl }, '  ');
}

function signature(
  { endpoint, params, result }: Method,
  file: SourceFile,
): { head: string; types: string[] } {
  const { kind, type, walked } = result;
  const awaited = walked && type && kind === 'Many' ? listType(type) : type;
  const types = [awaited, walked?.type, params].flatMap((one) => (one ? file.type(one) : []));
  const member = endpoint.isStatic ? `static ${endpoint.name}` : `${endpoint.name}!`;
  return { head: `${member}: ${file.kyrieType(walked ? 'AwaitablePaged' : kind)}`, types };
}

/** A method that has no decorator of its own borrows that of one which sends its payload in the same place. */
function decoratorFor(method: string): string {
  if (/^(PUT|PATCH|DELETE)$/.test(method)) return pascalCase(method);
  return /^(GET|HEAD|OPTIONS|TRACE)$/.test(method) ? 'Get' : 'Post';
}

function methodText(method: Method, owner: ResourceClass, context: Context): string {
  const { file } = context;
  const { operation } = method.endpoint;
  const verb = decoratorFor(operation.method);
  const unwrap = unwrapOption(method, owner, context);
  const { method: otherVerb, paginate, ...rest } = endpointOptions(method, owner, context);
  const call = callWith(`@${file.kyrie(verb)}`, [quoted(pathTemplate(method))], {
    method: otherVerb,
    paginate,
    unwrap,
    ...rest,
  });
  const { head, types } = signature(method, file);
  const member = types.length > 0 ? `${head}<${types.join(', ')}>;` : `${head};`;
  const line = `  ${oneLine(call)} ${member}`;
  const below =
    fits(`  ${member}`) || types.length === 0
      ? `  ${member}`
      : `  ${head}<\n    ${types.join(',\n    ')}\n  >;`;
  return methodComment(method, owner) + (fits(line) ? line : `${layOut(call, '  ')}\n${below}`);
}

export function resourceText(owner: ResourceClass, context: Context): string {
  const { file, keys, config } = context;
  const { name, plan, attributes, methods } = owner;
  const bodies = methods.flatMap(({ endpoint }) => endpoint.operation.body ?? []);
  const {
    fileParts = bodies.some(({ mayBeMultipart }) => mayBeMultipart) ? 'json' : undefined,
    validationStatuses = [],
  } = config;
  const unwrap = plan.possibleEnvelopes
    ? tolerantUnwrap(plan.possibleEnvelopes)
    : quotedIfAny(context.envelopes.get(owner));
  const decorator = callWith(`@${file.kyrie('Resource')}`, [], {
    id: plan.id === 'id' ? undefined : plan.id === false ? 'false' : quoted(plan.id),
    keys: quotedIfAny(keys.style),
    unwrap,
    unknown: plan.keepsUnknown ? quoted('keep') : undefined,
    fileParts: bodies.length > 0 ? quotedIfAny(fileParts) : undefined,
    validationErrors:
      validationStatuses.length > 0
        ? objectOf({ statuses: listOf(validationStatuses.map(String)) })
        : undefined,
    subtype: plan.subtypes && subtypeChooser,
  });
  const fields = (isParam: boolean) =>
    attributes
      .filter(({ decorator: kind }) => (kind === 'Param') === isParam)
      .map((one) => classField(one, owner, context));
  const members = (isStatic: boolean) =>
    methods
      .filter(({ endpoint }) => endpoint.isStatic === isStatic)
      .map((one) => methodText(one, owner, context));
  const head = `export class ${name} extends ${file.kyrie('Model')}<${name}>`;
  const text = `${docComment(plan)}${layOut(decorator)}\n${block(head, fields(true), fields(false), members(true), members(false))}`;
  return [text, ...subclassTexts(owner, context)].join('\n\n');
}
