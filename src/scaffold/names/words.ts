import pluralize from 'pluralize';

/** Keeps file names, which are made from these, within every file system's limit. */
const longestName = 72;

/** The words of any name, in lower case. Letters of every script count; other signs only separate. */
export function wordsOf(text: string): string[] {
  const spaced = text
    .normalize('NFKC')
    .replace(/(?<=\p{L})['’](?=\p{Ll})/gu, '')
    .replace(/(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, ' ');
  return spaced.toLowerCase().match(/(?:(?=\p{ID_Continue})[\p{L}\p{M}\d])+/gu) ?? [];
}

const capitalised = (word: string) => word.charAt(0).toUpperCase() + word.slice(1);

function identifier(joined: string): string {
  let name = '';
  for (const letter of joined) if (Buffer.byteLength(name) < longestName) name += letter;
  return name === '' || /^\p{ID_Start}/u.test(name) ? name : `_${name}`;
}

/** Empty for a text without letters or digits. */
export const pascalCase = (text: string): string => identifier(wordsOf(text).map(capitalised).join(''));

export function camelCase(text: string): string {
  const [first = '', ...rest] = wordsOf(text);
  return identifier(first + rest.map(capitalised).join(''));
}

/** The name of a property or parameter. One that is camelCase already stays as it is. */
export function memberName(key: string): string {
  if (/^[a-z][a-zA-Z\d]*$/.test(key)) return key;
  const comparison = /[^<>]([<>])=?$/.exec(key)?.[1];
  const spelt = key.replace(/^\+(?=\d)/, 'plus ').replace(/^-(?=\d)/, 'minus ');
  return camelCase(comparison ? `${spelt} ${comparison === '<' ? 'before' : 'after'}` : spelt) || 'value';
}

pluralize.addSingularRule(/(cach|nich)es$/i, '$1e');
pluralize.addSingularRule(/(database|release|license|lease|purchase|case|phase|response)s$/i, '$1');

export function singular(text: string): string {
  const words = wordsOf(text);
  const last = words.pop() ?? '';
  return [
    ...words,
    /^(\w*data|media|\w{0,3})$/.test(last) && last !== 'ids' ? last : pluralize.singular(last),
  ].join(' ');
}

/** `next_page`, `NextPage` and `next-page` all give `nextpage`. */
export const plain = (text: string): string => text.toLowerCase().replace(/[^\p{L}\d]/gu, '');

const filler =
  /^(get|response|dto|read|out|output|model|entity|public|details?|full|simple|resource|schema|view|object|compact)$/;

/** Drops the words that only tell the views of a thing apart, as in `PetResponse`, `PetDto` and `GetPet`. */
export const withoutFiller = (text: string): string =>
  wordsOf(text)
    .filter((word) => !filler.test(word))
    .join(' ') || text;
