import { namingFor, unchanged, type KeyStyle, type Naming } from '../../common/naming.js';
import { memberName } from './words.js';

export interface Keys {
  /** The `keys` option of every class, so that a nested class means the same under any of them. */
  readonly style: Extract<KeyStyle, string> | undefined;
  readonly naming: Naming;
}

/** The style under which the fewest of `wireNames` need a `key` option. */
export function commonKeyStyle(wireNames: ReadonlySet<string>): Keys {
  const pairs = [...wireNames].map((key) => ({ key, name: memberName(key) }));
  const candidates = ([undefined, 'snake_case', 'PascalCase', 'kebab-case'] as const).map((style) => {
    const naming = namingFor(style) ?? unchanged;
    return { style, naming, score: pairs.filter(({ key, name }) => naming(name) === key).length };
  });
  return candidates.reduce((best, candidate) => (candidate.score > best.score ? candidate : best));
}
