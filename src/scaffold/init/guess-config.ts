import { isList, isObject } from '../../common/plain-object.js';
import type { ConfigEntries } from '../config/config.js';
import type { DocumentNode } from '../input/document-node.js';
import { plain } from '../names/words.js';
import type { Api, Operation, SecurityScheme } from '../openapi/api.js';
import { readApi } from '../openapi/read-api.js';
import { isPagedPost } from '../paging/find-walk.js';
import { inputsOf, type Input } from '../paging/signs.js';
import type { Endpoint } from '../plan/class-plan.js';
import { guessCreation } from './guess-creations.js';
import { guessCallEnvelopes, guessList, guessRecordEnvelopes } from './guess-envelopes.js';
import { guessClassNames, guessMemberNames } from './guess-names.js';
import { guessJobs, guessResource } from './guess-resources.js';
import { Guesses } from './guesses.js';

/** drf-spectacular ends its operations' ids in the names of Django REST framework's actions. */
const isDjango = ({ operations }: Api) =>
  operations.some(({ id = '' }) => /^[a-z\d_]+_(retrieve|partial_update)$/.test(id));

const isNest = ({ operations }: Api) =>
  operations.some(({ id = '' }) => /^[A-Z]\w*Controller_[a-z]/.test(id));

/** Those two frameworks refuse invalid data with 400, and don't document it. */
function refusesWith400(api: Api): boolean {
  const isDocumented = api.operations.some(
    ({ method, result }) => /^(POST|PUT|PATCH)$/.test(method) && result.statuses?.includes('400'),
  );
  return isDocumented || isDjango(api) || isNest(api);
}

function holdsTuple(value: unknown): boolean {
  if (!isObject(value) && !isList(value)) return false;
  return (isObject(value) && isList(value.prefixItems)) || Object.values(value).some(holdsTuple);
}

function repeats(input: Input, scheme: SecurityScheme): boolean {
  if (scheme.kind === 'apiKey') return plain(input.key) === plain(scheme.key);
  const saysCredential =
    /auth\w* token|access token|oauth/i.test(input.description ?? '') || !input.description;
  return scheme.kind === 'bearer' && /^(access|auth|oauth)?token$/.test(input.word) && saysCredential;
}

/** Required parameters that repeat a security scheme. One that few operations have is another token, such as an invitation's. */
function credentialsOf({ operations, security }: Api): Record<string, string> | undefined {
  const inputs = operations.flatMap(inputsOf);
  const found = inputs.flatMap((input) => {
    const scheme = input.required ? security.find((one) => repeats(input, one)) : undefined;
    const isCommon = () => inputs.filter(({ key }) => key === input.key).length >= operations.length / 3;
    return scheme && (scheme.kind === 'apiKey' || isCommon()) ? [[input.key, scheme.name] as const] : [];
  });
  return found.length > 0 ? Object.fromEntries(found) : undefined;
}

/** The best guesses at what a document leaves open. Each round builds on the classes that the one before gives. */
export function guessConfig(root: DocumentNode, only: readonly string[]): ConfigEntries {
  const tuples = holdsTuple(root.value);
  const read = readApi(root, only, tuples);
  const inDoubt = new Set<Operation['warn']>();
  const operations = read.operations.map((operation) => {
    const warn = (): void => void inDoubt.add(warn);
    return { ...operation, warn };
  });
  const api = { ...read, operations };
  const guesses = new Guesses(api);
  const eachEndpoint = (guess: (endpoint: Endpoint) => void) => {
    for (const { endpoints } of guesses.plan().classes)
      endpoints.filter(({ role }) => role !== 'reload' && role !== 'stream').forEach(guess);
  };

  guessRecordEnvelopes(guesses);
  eachEndpoint(({ operation, sends }) => {
    if (sends && isPagedPost(operation)) guesses.forOperation(operation, { static: true });
  });
  // The doubts about a plan that was given up don't count.
  inDoubt.clear();
  for (const resource of guesses.plan().resources) guessCreation(guesses, resource);
  eachEndpoint((endpoint) => guessList(guesses, endpoint, !inDoubt.has(endpoint.operation.warn)));
  for (const resource of guesses.plan().resources) {
    guessJobs(guesses, resource);
    guessResource(guesses, resource);
  }
  eachEndpoint((endpoint) => {
    guessCallEnvelopes(guesses, endpoint);
    if (endpoint.operation.result.stream?.isOnlyOffer && !endpoint.role)
      guesses.forOperation(endpoint.operation, { stream: true });
  });
  guessClassNames(guesses, guesses.plan());
  for (const resource of guesses.plan().resources) guessMemberNames(guesses, resource);
  guesses.plan();

  return {
    validationStatuses: refusesWith400(api) ? [400] : undefined,
    fileParts: isDjango(api) ? 'django' : undefined,
    tuples: tuples || undefined,
    credentials: credentialsOf(api),
    ...guesses.entries,
  };
}
