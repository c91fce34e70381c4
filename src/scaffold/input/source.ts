import { createReadStream } from 'node:fs';
import { relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { causeOf, GenerateError } from '../generate-error.js';
import { limits } from './limits.js';

/** A file, a URL or standard input. */
export interface Source {
  /** What relative references are resolved against. */
  readonly url: URL;
  /** How messages name it. */
  readonly label: string;
  readonly isStandardInput?: boolean;
}

export const isRemote = (url: URL): boolean => url.protocol === 'http:' || url.protocol === 'https:';

export function sourceAt(url: URL): Source {
  // A URL's user info and query may hold credentials.
  const label = url.protocol === 'file:' ? relative('.', fileURLToPath(url)) : url.origin + url.pathname;
  return { url, label };
}

export function sourceNamed(argument: string): Source {
  if (argument === '-') return { url: pathToFileURL('-'), label: 'standard input', isStandardInput: true };
  if (!/^(https?|file):\/\//i.test(argument)) return { url: pathToFileURL(argument), label: argument };
  if (!URL.canParse(argument)) throw new GenerateError('The address of the document is not a valid URL');
  return sourceAt(new URL(argument));
}

async function download(url: URL): Promise<Response> {
  const headers = new Headers({ accept: 'application/json, application/yaml, */*;q=0.8' });
  const address = new URL(url);
  if (url.username || url.password) {
    const credentials = Buffer.from(decodeURIComponent(`${url.username}:${url.password}`));
    headers.set('authorization', `Basic ${credentials.toString('base64')}`);
    address.username = address.password = '';
  }
  const response = await fetch(address, {
    headers,
    signal: AbortSignal.timeout(limits.downloadSeconds * 1000),
  });
  if (response.ok) return response;
  await response.body?.cancel();
  throw new Error(`the server answered ${response.status} ${response.statusText}`);
}

/** Reads at most `allowance` bytes. `url` is where they came from, after any redirect. */
export async function readSource(source: Source, allowance: number): Promise<{ bytes: Buffer; url: URL }> {
  try {
    const response = isRemote(source.url) ? await download(source.url) : undefined;
    const open = () => (source.isStandardInput ? process.stdin : createReadStream(source.url));
    const stream: AsyncIterable<Uint8Array> | [] = response ? (response.body ?? []) : open();
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of stream) {
      size += chunk.length;
      if (size > allowance) throw new Error(`the input is over the limit of ${limits.bytes / 2 ** 20} MiB`);
      chunks.push(chunk);
    }
    return { bytes: Buffer.concat(chunks), url: response?.redirected ? new URL(response.url) : source.url };
  } catch (error) {
    throw new GenerateError(`${source.label}: ${causeOf(error)}`);
  }
}
