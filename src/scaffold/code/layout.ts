import { propertyKey } from './literals.js';

export const lineWidth = 110;

/** Items between brackets: on one line if they fit, and otherwise one to a line. */
interface Group {
  readonly open: string;
  readonly items: readonly Code[];
  readonly close: string;
}

export type Code = string | Group;

export type Entries = Readonly<Record<string, Code | undefined>>;

export function between(before: string, code: Code, after = ''): Code {
  if (typeof code === 'string') return before + code + after;
  return { ...code, open: before + code.open, close: code.close + after };
}

export const listOf = (items: readonly Code[]): Code => ({ open: '[', items, close: ']' });

export const braced = (items: readonly Code[]): Code => ({ open: '{', items, close: '}' });

/** An object literal of the entries that have a value, or nothing if none has. */
export function objectOf(entries: Entries): Code | undefined {
  const items = Object.entries(entries).flatMap(([key, value]) =>
    value === undefined ? [] : between(`${propertyKey(key)}: `, value),
  );
  return items.length > 0 ? braced(items) : undefined;
}

/** A call whose last argument is an options object, if there are any options. */
export function callWith(callee: string, leading: readonly string[], options: Entries): Code {
  const object = objectOf(options);
  if (!object) return `${callee}(${leading.join(', ')})`;
  return between(`${callee}(${[...leading, ''].join(', ')}`, object, ')');
}

export function oneLine(code: Code): string {
  if (typeof code === 'string') return code;
  const padding = code.open.endsWith('{') ? ' ' : '';
  return code.open + padding + code.items.map(oneLine).join(', ') + padding + code.close;
}

export const fits = (line: string): boolean => line.length <= lineWidth;

export function layOut(code: Code, indent = ''): string {
  const line = indent + oneLine(code);
  if (typeof code === 'string' || fits(line)) return line;
  const items = code.items.map((item) => layOut(between('', item, ','), `${indent}  `));
  return [indent + code.open, ...items, indent + code.close].join('\n');
}

/** Members in braces. One that takes several lines stands apart from its neighbours. */
export function block(head: string, ...sections: readonly (readonly string[])[]): string {
  const spaced = (members: readonly string[]) =>
    members
      .map((member, index) => {
        const previous = members[index - 1];
        return previous !== undefined && (member + previous).includes('\n') ? `\n${member}` : member;
      })
      .join('\n');
  const body = sections.filter((members) => members.length > 0).map(spaced);
  return body.length > 0 ? `${head} {\n${body.join('\n\n')}\n}` : `${head} {}`;
}

/** An `if` in the body of a function. */
export function guarded(condition: string, statement: string): string {
  const line = `  if (${condition}) ${statement}`;
  return fits(line) ? line : `  if (${condition}) {\n    ${statement}\n  }`;
}
