import { plain, singular, wordsOf } from '../names/words.js';
import type { Operation } from '../openapi/api.js';
import { itemsOf, present, scalarOf, type Shape } from '../openapi/shape.js';
import { listsIn, type Field } from './signs.js';

export const isEnvelopeKey = (key: string): boolean =>
  /^(data|results?|items?|records?|response|payload|values?|content|entries|elements|embedded|objects|list|rows|hits|docs)$/.test(
    plain(key),
  );

/** Lists that say something about a page, and are not what it is a page of. */
const besideThePoint =
  /errors$|^(warnings|links|included|facets|sorts?|columns|\w*headers|schemas|un(reach|process|avail)\w*|fail\w*|missing\w*)$/;

const stemsOf = (text: string) =>
  wordsOf(text)
    .map(singular)
    .filter((word) => word !== 'list');

function shareOf(text: string, subject: ReadonlySet<string>): number {
  const words = stemsOf(text);
  return words.filter((word) => subject.has(word)).length / (words.length || 1);
}

/** A schema with `items` and no type is often a converter's mistake for a choice of values. */
function isImplied(shape: Shape): boolean {
  const list = present(shape);
  return list.kind === 'list' && list.isImplied === true;
}

function scoreOf({ key, word, path, shape }: Field, items: Shape, subject: ReadonlySet<string>): number {
  const depth = path.slice(0, -key.length).split('.').length - 1;
  const holder = path.slice(0, -key.length - 1);
  return (
    Number(isEnvelopeKey(key)) * 8 +
    shareOf(key, subject) * 6 +
    shareOf(present(items).name ?? present(shape).name ?? '', subject) * 2 +
    Number(!scalarOf(items)) * 3 -
    Number(besideThePoint.test(word) && !subject.has(singular(key))) * 20 -
    Number(word === 'messages') * 2 -
    Number(isImplied(shape)) * 4 -
    depth * (isEnvelopeKey(holder) ? 1 : 9)
  );
}

/** The list that an envelope is a page of, unless two are equally likely. */
export function findList(operation: Operation): { path: string; shape: Shape } | undefined {
  const tail = operation.path.split('/').findLast((segment) => !segment.startsWith('{')) ?? '';
  const subject = new Set(stemsOf(`${tail} ${operation.id?.split('.').slice(-2).join(' ') ?? ''}`));
  const [best, next] = listsIn(operation.result.content?.shape)
    .flatMap((field) => {
      const items = itemsOf(field.shape);
      return items ? { field, score: scoreOf(field, items, subject) } : [];
    })
    .sort((a, b) => b.score - a.score);
  return best && best.score !== next?.score && best.score > -10 ? best.field : undefined;
}
