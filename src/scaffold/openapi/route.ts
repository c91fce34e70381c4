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
