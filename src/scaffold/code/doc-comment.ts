import type { Documented } from '../openapi/shape.js';
import { lineWidth } from './layout.js';
import { visibleText } from './literals.js';

export interface Doc extends Documented {
  readonly link?: string | undefined;
}

/** A document's text can neither end the comment nor add a tag or a compiler directive to it. */
function inert(text: string): string {
  return visibleText(text)
    .replace(/\*(?=\/)/g, '*\\')
    .replace(/(?<![^\s*/])@(?=\w)/g, '\\@');
}

function wrapLine(line: string, width: number): string[] {
  const lines: string[] = [];
  const hanging = ' '.repeat(/^ *([-*>]|\d+\.) |^ */.exec(line)?.[0].length ?? 0);
  let rest = line;
  while (rest.length > width) {
    const lastSpace = rest.lastIndexOf(' ', width);
    const cut = lastSpace > hanging.length ? lastSpace : rest.indexOf(' ', width);
    if (cut === -1) break;
    lines.push(rest.slice(0, cut).trimEnd());
    rest = hanging + rest.slice(cut).trimStart();
  }
  return [...lines, rest];
}

function wrap(text: string, width: number): string[] {
  let isInFence = false;
  return text.split('\n').flatMap((written) => {
    const line = written.trimEnd();
    if (line.trimStart().startsWith('```')) isInFence = !isInFence;
    return isInFence || /^( {4}| *\|)/.test(line) ? line : wrapLine(line, width);
  });
}

/** The comment with the line end after it, or nothing where there is nothing to say. */
export function docComment({ description = '', deprecated, link }: Doc, indent = ''): string {
  const text = inert(description).trim();
  const tags = [
    ...(deprecated ? ['@deprecated'] : []),
    ...(link ? [`@see ${inert(link).replace(/\s+/g, '%20')}`] : []),
  ];
  const prose = text ? wrap(text, lineWidth - indent.length - 3) : [];
  const lines = [...prose, ...(prose.length > 0 && tags.length > 0 ? [''] : []), ...tags];
  if (lines.length === 0) return '';
  const short = `${indent}/** ${lines.join('\n')} */`;
  if (lines.length === 1 && short.length <= lineWidth) return `${short}\n`;
  const body = lines
    .filter((line, index) => line !== '' || lines[index - 1] !== '')
    .map((line) => `${indent} * ${line}`.trimEnd());
  return [`${indent}/**`, ...body, `${indent} */\n`].join('\n');
}
