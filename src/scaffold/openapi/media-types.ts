import type { Content, Encoding } from './api.js';
import {
  alternativesOf,
  binaryShape,
  present,
  propertiesOf,
  stringShape,
  itemsOf,
  type Shape,
} from './shape.js';

/** In order of preference, where an operation offers several. */
const encodings: [RegExp, Encoding][] = [
  [/^application\/json$/, 'json'],
  [/merge-patch\+json$/, 'merge-patch'],
  [/^(?!.*json-patch).*[/+]json$/, 'json'],
  [/json-patch\+json$/, 'json-patch'],
  [/^application\/x-www-form-urlencoded$/, 'form'],
  [/^multipart\/form-data$/, 'multipart'],
  [/^(\*|application)\/\*$/, 'json'],
  [/^text\/|[/+](xml|yaml|x-yaml|x-ndjson|jsonl|javascript|graphql|jwt)$/, 'text'],
  [/^/, 'binary'],
];

export const isJson = ({ encoding }: Content): boolean =>
  ['json', 'merge-patch', 'json-patch'].includes(encoding);

export const essenceOf = (mediaType: string): string => mediaType.replace(/;.*/s, '').trim().toLowerCase();

export function holdsFile(shape: Shape): boolean {
  const isFile = (one: Shape) => alternativesOf(itemsOf(one) ?? one).some(({ kind }) => kind === 'binary');
  return propertiesOf(shape).some((property) => isFile(property.shape));
}

export interface Offer {
  mediaType: string;
  shape: () => Shape;
}

/** The media type that Kyrie handles best among those offered. */
export function chooseContent(offers: readonly Offer[]): Content | undefined {
  for (const [pattern, encoding] of encodings) {
    const offer = offers.find(({ mediaType }) => pattern.test(essenceOf(mediaType)));
    if (!offer) continue;
    const { mediaType } = offer;
    const shape = offer.shape();
    const { kind } = present(shape);
    if (kind === 'binary' || encoding === 'binary')
      return { mediaType, encoding: 'binary', shape: binaryShape };
    // Under `*/*`, Spring and others send a string as it is.
    const isText = encoding === 'text' || (mediaType.endsWith('/*') && kind === 'string');
    return isText ? { mediaType, encoding: 'text', shape: stringShape } : { mediaType, encoding, shape };
  }
  return undefined;
}
