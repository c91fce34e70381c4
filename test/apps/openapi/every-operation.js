import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const verbs = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];

/** `GET /pets` for each operation of a document, found without the generator's help. */
export function operationsIn(document) {
  const follow = (item) => {
    const keys = item.$ref?.split('/').slice(1) ?? [];
    const step = (holder, key) => holder[decodeURIComponent(key).replaceAll('~1', '/').replaceAll('~0', '~')];
    return item.$ref ? { ...keys.reduce(step, document), ...item } : item;
  };
  return Object.entries(document.paths ?? {})
    .flatMap(([path, item]) =>
      verbs.filter((verb) => follow(item)[verb]).map((verb) => `${verb.toUpperCase()} ${path}`),
    )
    .sort();
}

export const reported = ({ operations }) => operations.map(({ method, path }) => `${method} ${path}`).sort();

/** A value for each path parameter in the source of a class. */
function pathValuesOf(folder) {
  const sources = readdirSync(folder).map((file) => readFileSync(join(folder, file), 'utf8'));
  const valuesIn = (source) => {
    const paths = source.match(/(?<=@(Get|Post|Put|Patch|Delete)\(')[^']+/g).join(' ');
    return Object.fromEntries(paths.match(/(?<=\/:|\{\+?)\w+/g)?.map((name) => [name, '7']) ?? []);
  };
  return new Map(sources.map((source) => [/^export class (\w+)/m.exec(source)[1], valuesIn(source)]));
}

/** Calls every operation of an SDK, and checks the method and path of the request that it makes. */
export async function callEveryOperation({ createApi }, folder, { operations }) {
  if (operations.length === 0) return;
  let sent;
  // Operations may name servers of their own, so nothing is really sent.
  const fetch = async (request) => {
    sent = request;
    return new Response(null, { status: 418 });
  };
  const api = createApi({ baseUrl: 'http://127.0.0.1:9', fetch });
  const pathValues = pathValuesOf(join(folder, 'resources'));
  for (const { method, path, class: name, member, static: isStatic } of operations) {
    const values = pathValues.get(name);
    const owner = isStatic ? api[name] : new api[name](values);
    assert.equal(typeof owner[member], 'function', `${name}.${member}`);
    // A `Request` can't be a TRACE, and `save` needs a record that was loaded.
    if (method === 'TRACE' || (member === 'save' && !isStatic)) continue;
    const result = owner[member](values);
    await assert.rejects(result.first?.() ?? result.next?.() ?? result, { status: 418 }, `${name}.${member}`);
    const literals = path.replace(/[#?].*/, '').split(/\{[^}]+\}/);
    const pattern = literals.map((text) => text.replace(/\W/g, '\\$&')).join('[^/]*7');
    assert.match(
      `${sent.method} ${decodeURI(new URL(sent.url).pathname)}`,
      new RegExp(`^${method} .*${pattern}$`),
    );
  }
}
