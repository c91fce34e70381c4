import { percentEncode } from '../client/request/query.js';

// A next link often repeats the call's parameters, an access token among them. A page token holds a mark in its place.
const mark = '[secret]';

/** Works on the text, because `URLSearchParams` would spell the other parameters anew. */
function mapQuery(url: string, replace: (name: string, value: string) => string | undefined): string {
  return url.replace(/([?&][^=&?#]+=)[^&#]*/g, (pair, start: string) => {
    const [[name, value] = ['', '']] = new URLSearchParams(pair.slice(1));
    const text = replace(name, value);
    return text === undefined ? pair : start + percentEncode(text);
  });
}

export const markSecrets = (url: string, isSecret: (name: string, value: string) => boolean): string =>
  mapQuery(url, (name, value) => (isSecret(name, value) ? mark : undefined));

export const restoreSecrets = (url: string, valueOf: (name: string) => string): string =>
  mapQuery(url, (name, value) => (value === mark ? valueOf(name) : undefined));
