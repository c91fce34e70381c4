export interface PathParameter {
  readonly name: string;
  /** `{+name}`: slashes in the value separate segments. */
  readonly keepsSlashes: boolean;
  /** The parameter stands after the `?` of the template. */
  readonly inQuery: boolean;
}

export type PathPart = string | PathParameter;

// Keep in step with `PathParams` in decorators/endpoint-checks.ts, which reads the same syntax in types.
const parameter = /\{(\+?)([^{}/]+)\}|(?<=^|\/):([A-Za-z_$][\w$]*)/g;

/** Splits a path into literal text and parameters: `:name` starting a segment, `{name}` and `{+name}`. */
export function parsePathTemplate(template: string): PathPart[] {
  const parts: PathPart[] = [];
  const queryStart = template.includes('?') ? template.indexOf('?') : Infinity;
  let end = 0;
  for (const match of template.matchAll(parameter)) {
    if (match.index > end) parts.push(template.slice(end, match.index));
    const name = match[2] ?? match[3] ?? '';
    parts.push({ name, keepsSlashes: match[1] === '+', inQuery: match.index > queryStart });
    end = match.index + match[0].length;
  }
  if (end < template.length) parts.push(template.slice(end));
  return parts;
}

export function parameterNames(parts: readonly PathPart[]): string[] {
  return parts.flatMap((part) => (typeof part === 'string' ? [] : part.name));
}
