/** How attribute and parameter names are spelt on the wire. */
export type KeyStyle = 'snake_case' | 'kebab-case' | 'PascalCase' | ((name: string) => string);

export type Naming = (name: string) => string;

export const unchanged: Naming = (name) => name;

function separated(separator: string): Naming {
  // An acronym is one word (`htmlURL`, `parseHTTPDate`), and a digit stays with the word before it.
  return (name) =>
    name.replace(/(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, separator).toLowerCase();
}

const styles = new Map<string, Naming>([
  ['snake_case', separated('_')],
  ['kebab-case', separated('-')],
  ['PascalCase', (name) => name.charAt(0).toUpperCase() + name.slice(1)],
]);

/** The function for a `keys` option, or `undefined` for a style that doesn't exist. */
export function namingFor(style: KeyStyle | undefined): Naming | undefined {
  if (style === undefined) return unchanged;
  return typeof style === 'function' ? style : styles.get(style);
}

/** The camelCase name that `naming` spells as `key`, or `key` itself where there is none. */
export function nameFor(key: string, naming: Naming): string {
  if (naming === unchanged) return key;
  const words = /\p{Ll}/u.test(key) ? key : key.toLowerCase();
  const joined = words.replace(/(?<=[^_-])[_-](\p{L})/gu, (_, letter: string) => letter.toUpperCase());
  const name = joined.charAt(0).toLowerCase() + joined.slice(1);
  return naming(name) === key ? name : key;
}
