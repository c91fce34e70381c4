import pluralize from 'pluralize';
import { ownProperty } from '../../common/plain-object.js';
import { GenerateError } from '../generate-error.js';
import type { DocumentNode } from '../input/document-node.js';
import { TypeNames } from '../names/type-names.js';
import { pascalCase, plain, singular } from '../names/words.js';
import type { Api, Operation, Parameter } from '../openapi/api.js';
import { isAbsolute } from '../openapi/read-servers.js';
import { mapRoute, pathKeysOf, segmentsOf } from '../openapi/route.js';
import {
  propertiesOf,
  propertyOf,
  scalarOf,
  stringShape,
  type ObjectShape,
  type Property,
  type Shape,
} from '../openapi/shape.js';
import { evidentPaginator } from '../paging/evident-paginator.js';
import { isEnvelopeKey } from '../paging/find-list.js';
import { callOf, type Call, type Payload } from '../plan/call.js';
import type { ClassPlan } from '../plan/class-plan.js';
import { nounOf } from '../plan/family.js';
import { planResource } from '../plan/resource.js';
import type { Surface } from '../surface/surface.js';
import { findRecords, type Records } from './find-records.js';
import { inferObject, inferShape } from './infer-shape.js';

export interface SampleOptions {
  readonly name: string;
  /** Of the collection, or of an item if it ends in a parameter. It may be a whole URL. */
  readonly path: string;
}

interface Route {
  readonly baseUrl: string;
  readonly collection: string;
  readonly idKey: string | undefined;
  /** A slash or `.json` that ends every path. */
  readonly ending: string;
}

function routeFrom(written: string): Route {
  const [, baseUrl = '', rest = ''] = /^(https?:\/\/[^/]*)?(.*)$/is.exec(written.trim()) ?? [];
  if (/[?#@]/.test(baseUrl) || /[?#]/.test(rest) || (baseUrl && !isAbsolute(baseUrl))) {
    throw new GenerateError('--path takes a path or URL without credentials, a query or a fragment');
  }
  const ending = /(\.json|\/)$/.exec(rest)?.[0] ?? '';
  const path = mapRoute(rest.slice(0, rest.length - ending.length), (key) => `{${key}}`);
  const [, collection = '', idKey] = /^(.*?)(?:\/\{([^{}]+)\})?$/s.exec(path) ?? [];
  return { baseUrl, collection: collection.replace(/\/$/, ''), idKey, ending };
}

function idOf(record: ObjectShape, idKeys: readonly string[], root: DocumentNode): Property {
  const scalars = record.properties().filter(({ shape }) => scalarOf(shape) ?? shape.kind !== 'object');
  const [id] = idKeys.flatMap((wanted) => scalars.filter(({ key }) => plain(key) === wanted));
  if (id) return id;
  const keys = scalars.slice(0, 8).map(({ key }) => key);
  throw new GenerateError(
    `${root.file.label}: the sample has no "${idKeys[0] ?? ''}"; end --path in the field that identifies a record, as in /things/:${keys[0] ?? 'slug'} (it has ${keys.join(', ') || 'none'})`,
  );
}

/** What servers usually set themselves. */
const serverSet =
  /^((created|updated|modified|inserted|deleted|lastmodified)(at|on|date|time)?|(date|time)(created|updated|modified)|uuid|etag|self|href|links|v)$/;

/** A sample shows the envelope of a list or of one record, and the other has to be allowed for. */
function envelopesOf({ path, isList }: Records, record: ObjectShape): string[] | undefined {
  const [key] = path;
  if (key === undefined || path.length > 1) return undefined;
  const other = isEnvelopeKey(key) ? [] : [isList ? pluralize.singular(key) : pluralize.plural(key)];
  const keys = [...new Set([key, ...other])];
  return keys.some((one) => propertyOf(record, one)) ? undefined : keys;
}

/** One class with the usual six methods. */
export function planSample(
  root: DocumentNode,
  options: SampleOptions,
  remembered: Surface,
): { api: Api; names: TypeNames; plan: ClassPlan } {
  const { label, warn } = root.file;
  if (ownProperty(root.value, 'paths') && (root.has('openapi') || root.has('swagger'))) {
    throw new GenerateError(`${label}: is an OpenAPI document; --name and --path are for a sample response`);
  }
  if (pascalCase(options.name) === '') throw new GenerateError(`--name "${options.name}" can't name a class`);
  const route = routeFrom(options.path);
  const collection = segmentsOf(route.collection);
  const nouns = [options.name, nounOf(collection)].map((noun) => plain(singular(noun)));
  const idKeys =
    route.idKey === undefined ? ['id', ...nouns.map((noun) => `${noun}id`), 'uuid'] : [plain(route.idKey)];
  const found = findRecords(root.value, nouns, idKeys);
  const record = inferObject(found.records);
  if (record.properties().length === 0) {
    throw new GenerateError(
      `${label}: holds no record; expected an object with fields, a list of them, or an envelope around either`,
    );
  }
  const id = idOf(record, route.idKey === undefined ? [...idKeys, 'slug', 'key'] : idKeys, root);
  const isNaturalId = !/id$/.test(plain(id.key));
  const writable = record
    .properties()
    .filter((one) => (one === id ? isNaturalId : !serverSet.test(plain(one.key))));
  const body: ObjectShape = {
    kind: 'object',
    properties: () => writable.map((one) => ({ ...one, required: false })),
  };

  const possibleEnvelopes = envelopesOf(found, record);
  const unwrap = found.path.length > 0 ? found.path.join('.') : undefined;
  const call = (
    method: string,
    path: string,
    shape: Shape | undefined,
    response: Payload | undefined,
  ): Call => {
    const parameters = pathKeysOf(path).map((key): Parameter => ({
      key,
      in: 'path',
      shape: key === id.key && path !== route.collection ? id.shape : stringShape,
      required: true,
    }));
    const json = { mediaType: 'application/json', encoding: 'json' } as const;
    const operation: Operation = {
      ...{ method, path: path + route.ending || '/', parameters, warn },
      ...{ id: undefined, tags: [], summary: undefined, documentationUrl: undefined },
      body:
        method === 'POST' || method === 'PATCH'
          ? { ...json, shape: body, required: true, styles: new Map() }
          : undefined,
      result: { content: shape && { ...json, shape }, mayBeEmpty: false, isUndescribed: false, headers: [] },
    };
    return callOf(operation, response);
  };
  const itemPath = `${route.collection}/{${id.key}}`;
  const one = (method: string, path: string) =>
    call(method, path, record, { shape: record, unwrap: found.isList ? undefined : unwrap });
  const list: Shape = { kind: 'list', items: () => record };
  const listing = call('GET', route.collection, found.isList ? inferShape([root.value]) : list, undefined);
  const paginator = found.isList ? evidentPaginator(listing.operation, list, unwrap) : undefined;
  const all = { ...listing, response: { shape: list, unwrap: found.isList ? unwrap : undefined, paginator } };
  const [find, create, save] = [one('GET', itemPath), one('POST', route.collection), one('PATCH', itemPath)];
  const destroy = call('DELETE', itemPath, undefined, undefined);
  if (unwrap !== undefined)
    warn(`${label}: the data is under "${unwrap}"; request bodies are taken to have no envelope`);
  const beside = found.isList && !paginator ? propertiesOf(listing.operation.result.content?.shape) : [];
  if (beside.some(({ key }) => /pag(e|i)|next|cursor|offset|total|more|meta/i.test(key))) {
    warn(`${label}: the list may have pages, but holds no next URL; give \`all\` a paginator to walk them`);
  }
  for (const { key, shape } of record.properties()) {
    if (shape.kind === 'unknown') warn(`${label}: "${key}" is always null, so its type is unknown`);
    if (scalarOf(shape)?.format === 'unclear date')
      warn(`${label}: "${key}" stays a string, as it is no ISO 8601 day or time with a zone`);
  }

  const names = new TypeNames([], remembered);
  const write = (writing: Call) => ({ call: writing, body, wrap: undefined });
  const family = {
    shape: record,
    record,
    schemaName: undefined,
    collection,
    address: find,
    hasItemPath: true,
    find,
    all,
    create: write(create),
    save: write(save),
    replace: undefined,
    destroy,
  };
  const name = names.nameFor({ from: `sample ${options.name}` }, () => names.claim(options.name));
  const { plan } = planResource(name, family, true, names.earlier(name));
  const operations = [all, create, find, save, destroy].map(({ operation }) => operation);
  const api = {
    title: plan.name,
    baseUrl: route.baseUrl,
    operations,
    unselected: [],
    security: [],
    schemaNames: [],
    tagDescriptions: new Map(),
  };
  return { api, names, plan: { ...plan, possibleEnvelopes } };
}
