const placeholder = /\{([^{}]+)\}|(?<=\/):([A-Za-z_]\w*)(?=\/|$)/g;

/** `{+name}`, `{name+}`, `{name*}` and `{name=shelves/*}` are ways to say that a value holds slashes. */
const keyIn = (written: string) => written.replace(/^[+*]+|[+*]$|[=:].*$/gs, '') || written;

/** A path without the fragment that some documents add to tell two operations apart. */
export const routeOf = (path: string): string => path.trim().replace(/#.*/s, '').replace(/^\/?/, '/');

/** Rewrites the parameters of a document's path with `parameter`, and the text between them with `literal`. */
export function mapRoute(
  path: string,
  parameter: (key: string, keepsSlashes: boolean) => string,
  literal: (text: string) => string = (text) => text,
): string {
  const route = routeOf(path);
  let [result, end] = ['', 0];
  for (const match of route.matchAll(placeholder)) {
    const written = match[1] ?? match[2] ?? '';
    result +=
      literal(route.slice(end, match.index)) + parameter(keyIn(written), /^[+*]|[+*]$|=/.test(written));
    end = match.index + match[0].length;
  }
  return result + literal(route.slice(end));
}

export function pathKeysOf(path: string): string[] {
  return [...routeOf(path).matchAll(placeholder)].map((match) => keyIn(match[1] ?? match[2] ?? ''));
}

/** The segments of a path, with `{}` for each parameter, and no `.json` or slash at the end. */
export function segmentsOf(path: string): string[] {
  const outline = mapRoute(path, () => '{}').replace(/\.json$/, '');
  return outline.split('/').filter((segment) => segment !== '');
}

interface Route {
  readonly method: string;
  readonly path: string;
}

/** `GET /pets/{id}`, as the config and the manifest name an operation. */
export const operationKey = ({ method, path }: Route): string => `${method} ${path}`;

export function splitOperation(key: string): Route {
  const [, method = '', path = ''] = /^\s*(\S*)\s*(.*)$/s.exec(key) ?? [];
  return { method: method.toUpperCase(), path };
}

/** An operation's key without the names of its parameters, which may change while the operation stays. */
export function operationOutline(key: string): string {
  const { method, path } = splitOperation(key);
  return `${method} ${mapRoute(path, () => '{}').replace(/\/$/, '')}${/#.*/s.exec(path)?.[0] ?? ''}`;
}

const collections = new Map<string, string>();

function collectionOf(path: string): string {
  if (!collections.has(path))
    collections.set(
      path,
      segmentsOf(path)
        .join('/')
        .replace(/(?<!\{\})\/\{\}$/, ''),
    );
  return collections.get(path) ?? path;
}

/** Whether two paths are those of one resource: its collection, or an item of it. */
export const isAtResource = (resourcePath: string, path: string): boolean =>
  collectionOf(resourcePath) === collectionOf(path);
