import { isObject } from '../../common/plain-object.js';
import { GenerateError } from '../generate-error.js';
import type { DocumentNode } from '../input/document-node.js';
import type { Api, Operation } from './api.js';
import { readBody } from './read-body.js';
import { readPaging } from './read-paging.js';
import { parameterNodes, readParameters } from './read-parameters.js';
import { readResult } from './read-result.js';
import { readSecurity } from './read-security.js';
import { isAbsolute, serverOf, swaggerServerOf } from './read-servers.js';
import { pathKeysOf } from './route.js';
import { namedSchemasOf } from './schema-parts.js';
import { SchemaReader } from './schema-reader.js';
import { selectOperations, type OperationNode } from './select-operations.js';

const methods = /^(get|put|post|delete|options|head|patch|trace|query)$/i;

function checkVersion(root: DocumentNode): void {
  const { label, warn } = root.file;
  const version = root.text('openapi') ?? root.text('swagger') ?? root.text('swaggerVersion');
  if (version === undefined) {
    if (isObject(root.raw('paths'))) {
      warn(`${label}: has no "openapi" or "swagger" version; read by its content`);
      return;
    }
    const advice = 'for a sample response, add --name and --path';
    throw new GenerateError(
      `${label}: not an OpenAPI document, as it has no "openapi" or "swagger" key; ${advice}`,
    );
  }
  if (!/^v?[23](\.|$)/.test(version.trim())) {
    throw new GenerateError(
      `${label}: version ${version} is not supported; expected Swagger 2.0, or OpenAPI 3.0, 3.1 or 3.2`,
    );
  }
  if (/^3\.[3-9]/.test(version)) warn(`${label}: OpenAPI ${version} is read as 3.2`);
  if (root.has('paths') && !isObject(root.raw('paths')))
    throw root.at('paths').error('expected an object of paths');
}

function isSendable(operation: DocumentNode): boolean {
  const isValid = /^(?!(connect|track)$)[a-z][\w-]*$/i.test(operation.key);
  if (!isValid) operation.warn("fetch can't send this method; the operation is left out");
  return isValid;
}

function operationNodes(root: DocumentNode): OperationNode[] {
  const paths = root.at('paths').resolved;
  const entries = isObject(paths.value) ? Object.keys(paths.value).map((path) => paths.at(path)) : [];
  return [...entries, ...root.children('x-ms-paths')].flatMap((entry) => {
    if (entry.key.startsWith('x-')) return [];
    const items = [...new Set([entry.resolved, entry])];
    return items.flatMap((item) => {
      const keys = isObject(item.value) ? Object.keys(item.value) : [];
      const pathItem = item.has('parameters') ? item : entry.resolved;
      const nodes = [
        ...keys.filter((key) => methods.test(key)).map((key) => item.at(key)),
        ...item.children('additionalOperations').filter(isSendable),
      ];
      return nodes.map(({ key, resolved }) => ({
        path: entry.key,
        method: key.toUpperCase(),
        pathItem,
        node: resolved,
      }));
    });
  });
}

function readOperation(
  { path, method, pathItem, node }: OperationNode,
  root: DocumentNode,
  schemas: SchemaReader,
): Operation {
  const mediaTypes = (keyword: string) => (node.has(keyword) ? node : root).texts(keyword);
  const parameters = parameterNodes(pathItem, node);
  const body = readBody(node, parameters, mediaTypes('consumes'), schemas);
  const takesBody = !/^(GET|HEAD|OPTIONS|TRACE)$/.test(method);
  const isBlank = body?.shape.kind === 'object' && body.shape.properties().length === 0;
  if (body && !takesBody && !isBlank) node.warn(`fetch can't send a body with ${method}; it is left out`);
  if (method === 'TRACE')
    node.warn('the standard fetch refuses TRACE; the call needs a `fetch` that allows it');
  return {
    method,
    path,
    server: serverOf(node) ?? serverOf(pathItem),
    id: node.text('operationId'),
    tags: node.texts('tags'),
    summary: node.text('summary'),
    description: node.text('description'),
    deprecated: node.flag('deprecated'),
    documentationUrl: node.at('externalDocs').text('url'),
    parameters: readParameters(parameters, pathKeysOf(path), node, schemas),
    body: takesBody ? body : undefined,
    result: readResult(node, method, mediaTypes('produces'), schemas),
    paging: readPaging(node, method),
    warn: (message) => node.warn(message),
  };
}

function warnOfRepeatedIds(operations: readonly Operation[]): void {
  const seen = new Set<string>();
  for (const { id, warn } of operations) {
    if (id === undefined) continue;
    if (seen.has(id)) warn(`the operationId "${id}" is used more than once`);
    seen.add(id);
  }
}

function withServer(operation: Operation, baseUrl: string): Operation {
  const { server } = operation;
  if (server === undefined || server === baseUrl) return { ...operation, server: undefined };
  if (isAbsolute(server)) return operation;
  if (server.startsWith('/') && isAbsolute(baseUrl))
    return { ...operation, server: new URL(baseUrl).origin + server };
  operation.warn(`the server "${server}" is not an absolute URL; the base URL is used`);
  return { ...operation, server: undefined };
}

/** Reads the operations that `only` picks, or all of them if it is empty. */
export function readApi(root: DocumentNode, only: readonly string[], readsTuples = false): Api {
  checkVersion(root);
  const schemas = new SchemaReader(root, readsTuples);
  const nodes = operationNodes(root);
  const selected = new Set(selectOperations(nodes, only));
  const operations = [...selected].map((node) => readOperation(node, root, schemas));
  if (operations.length === 0) root.file.warn(`${root.file.label}: has no operations`);
  warnOfRepeatedIds(operations);
  const sharedServer = operations.every(({ server }) => server) ? operations[0]?.server : undefined;
  const baseUrl = serverOf(root) ?? sharedServer ?? swaggerServerOf(root);
  return {
    title: root.at('info').resolved.text('title') ?? 'API',
    version: root.at('info').resolved.text('version'),
    baseUrl,
    operations: operations.map((operation) => withServer(operation, baseUrl)),
    unselected: nodes.filter((node) => !selected.has(node)),
    security: readSecurity(root),
    schemaNames: namedSchemasOf(root).map(({ key }) => key),
    tagDescriptions: new Map(
      root.children('tags').map((tag) => [tag.text('name') ?? '', tag.text('description')]),
    ),
  };
}
