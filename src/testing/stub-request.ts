import { parseJson } from '../common/json.js';

type Fields = Record<string, string | string[]>;

/** A request as it was sent, credentials included, in forms that are easy to compare. */
export interface StubRequest {
  readonly method: string;
  readonly url: string;
  /** The URL's whole path, percent-encoded. */
  readonly path: string;
  /** The decoded values of the stub's path parameters. */
  readonly params: Record<string, string>;
  /** A name that is repeated gives a list. */
  readonly query: Fields;
  /** Names are in lower case. */
  readonly headers: Record<string, string>;
  /** Parsed JSON, a form's fields, `FormData` for multipart, or else the text. `undefined` where there is none. */
  readonly body: unknown;
  readonly text: string;
}

function fieldsOf(pairs: URLSearchParams): Fields {
  const entry = (name: string): [string, string | string[]] => {
    const values = pairs.getAll(name);
    return [name, values.length > 1 ? values : values.join()];
  };
  return Object.fromEntries(Array.from(new Set(pairs.keys()), entry));
}

async function parse(bytes: ArrayBuffer, text: string, headers: Headers): Promise<unknown> {
  const type = headers.get('content-type') ?? '';
  if (/^multipart\/form-data/i.test(type)) return new Response(bytes, { headers }).formData();
  if (/^application\/x-www-form-urlencoded/i.test(type)) return fieldsOf(new URLSearchParams(text));
  return /json/i.test(type) ? parseJson(text) : text;
}

export async function readRequest(request: Request, params: Record<string, string>): Promise<StubRequest> {
  const { method, url, headers } = request;
  const { pathname, searchParams } = new URL(url);
  const bytes = await request.arrayBuffer();
  const text = new TextDecoder().decode(bytes);
  const body = text ? await parse(bytes, text, headers).catch(() => text) : undefined;
  const query = fieldsOf(searchParams);
  return { method, url, path: pathname, params, query, headers: Object.fromEntries(headers), body, text };
}
