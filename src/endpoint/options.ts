import type { BodyFormat } from '../client/request/body.js';
import type { Client } from '../client/create-client.js';
import type { FileParts } from '../client/request/form.js';
import type { HeaderValues } from '../client/request/headers.js';
import type { ParamStyle } from '../client/request/query.js';
import type { Retry } from '../client/retry-options.js';
import type { ModelOptions, TypeOptions } from '../model/options.js';
import type { Class } from '../model/registry.js';
import type { Validator } from '../model/validation/validate.js';
import type { Paginator } from '../pagination/paginator.js';

export type Verb = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** What a call sends of its record. Passed parameters join each of these. */
export type PayloadKind = 'passed' | 'all' | 'changed' | 'id' | 'none';

/** Types a function as a method, so that a user may annotate its parameters with the types that they expect. */
type Callback<Args extends unknown[], Result> = { call(...args: Args): Result }['call'];

/** What a `wrap` function can't tell from the payload. */
export interface WrapContext {
  /** The record's id on the wire, where the path holds it and the payload therefore doesn't. */
  readonly id: unknown;
  /** The payload's keys that hold records with `reference`, or would if they weren't empty. */
  readonly references: readonly string[];
}

/** The key that a body goes under, or a function that makes the body from the payload. */
export type Wrap =
  | string
  | false
  | Callback<[payload: Record<string, unknown>, record: object | undefined, context: WrapContext], unknown>;

/** The dotted path at which a response holds its data, or a function of the body. */
export type Unwrap = string | false | Callback<[body: unknown], unknown>;

export interface ValidationErrorOptions {
  /** The statuses of a refusal. 422 is always one. */
  statuses?: readonly number[] | undefined;
  /** Finds the messages in a body, by wire name. Default: the usual conventions. */
  parse?: Callback<
    [body: unknown],
    Readonly<Record<string, string | readonly string[] | undefined>> | undefined
  >;
}

export interface ResourceOptions extends ModelOptions {
  /** The class's name in errors, logs and spans, which survives minifying. It is not inherited. */
  name?: string | undefined;
  /** A client, or a function that is asked for one at each call. Optional where `using` supplies it. */
  client?: Client | (() => Client) | undefined;
  wrap?: Wrap | undefined;
  unwrap?: Unwrap | undefined;
  /** Headers for each of the class's endpoints, whose own win. A `Content-Type` goes only with a JSON body. */
  headers?: HeaderValues | undefined;
  /** For each of the class's endpoints, whose own win. In a write, an attribute of the same name wins too. */
  paramOptions?: Readonly<Record<string, ParamOptions>> | undefined;
  /** The paginator of the `all` that `Crud` declares. */
  paginate?: Paginator | undefined;
  /** What resource endpoints send, by verb. Default: `'all'` for POST and PUT, `'changed'` for PATCH, else `'id'`. */
  payloads?: Readonly<Partial<Record<Verb, PayloadKind>>> | undefined;
  /** How a multipart body spells objects and lists of objects. Default: as a query does. */
  fileParts?: FileParts | undefined;
  /** Checks a record before its POST, PUT or PATCH. */
  validate?: Validator | false | undefined;
  validationErrors?: ValidationErrorOptions | undefined;
  /** Writes send `If-Match`, and reloads `If-None-Match`; `'reload'` does only the latter. Default: off. */
  etag?: boolean | 'reload' | undefined;
}

/** How one parameter is sent. A parameter that has these takes nothing from an attribute of its name. */
export interface ParamOptions extends TypeOptions {
  /** The name on the wire, also for an attribute of this name. Default: the name, spelt by `keys`. */
  key?: string | undefined;
  /** `'body'` makes it the whole body, and puts the rest in the query. Default: with the payload. */
  in?: 'query' | 'header' | 'cookie' | 'body' | undefined;
  /** How a list or object is spelt. `'json'` is one JSON text. Default: the client's `arrayFormat`. */
  style?: ParamStyle | 'json' | undefined;
  /** The type of its part in a multipart body. A JSON type makes the value one JSON text in any form. Default: none. */
  contentType?: string | undefined;
  /** Makes the wire's value from the parameter's. `spell` spells a name by the resource's `keys`. */
  encode?(this: void, value: unknown, spell: (name: string) => string): unknown;
}

/** A class for the data, or for each item of it; or the form to take the body in. */
export type Returns =
  | 'json'
  | 'text'
  | 'blob'
  | 'stream'
  | 'void'
  | 'response'
  | Callback<[data: unknown], Class | readonly [Class] | undefined>;

/** How a streamed response is read: `sse()` or `ndjson()`, from `kyrie/streams`. */
export interface StreamFormat {
  /** For Kyrie's own use. The format runs the call, so that a bundle without streams has none of that code. */
  run(invocation: object): AsyncIterableIterator<unknown>;
}

export interface EndpointOptions<Owner = never, Params = never> {
  /** What to send. A function returns the payload as it goes on the wire. Default: by the verb. */
  payload?: PayloadKind | ((record: Owner, params: Params) => unknown) | undefined;
  /** What the call resolves to. Default: this class's records, or for a resource endpoint `true` or `false`. */
  returns?: Returns | undefined;
  /**
   * What an action does with the answer to its write. `'ignore'` is for a receipt whose keys look like attributes.
   * `'reload'` runs the class's reload after a success, for a server that answers 204. Default: `'merge'`.
   */
  answer?: 'merge' | 'ignore' | 'reload' | undefined;
  /** The shape of the result, where the other one is to be a `DecodeError`. Default: whichever the server sends. */
  expect?: 'one' | 'many' | undefined;
  /** Default parameters. */
  params?: object | ((record: Owner) => object) | undefined;
  /** The parameters that go in the query whatever the verb. */
  query?: readonly string[] | undefined;
  paramOptions?: Readonly<Record<string, ParamOptions>> | undefined;
  /** Default: `'json'`, or `'multipart'` where the payload holds a file. */
  format?: BodyFormat | undefined;
  /** Makes the endpoint `Paged`. */
  paginate?: Paginator | false | undefined;
  /** Makes the endpoint `Streamed`: `sse()` or `ndjson()`, from `kyrie/streams`. */
  stream?: StreamFormat | false | undefined;
  wrap?: Wrap | undefined;
  unwrap?: Unwrap | undefined;
  /** These win over the client's. `false` sends none of the client's `headers`. */
  headers?: HeaderValues | false | undefined;
  timeout?: number | false | undefined;
  retry?: Retry | undefined;
  /** Another method, whose payload goes where the decorator's does: `'HEAD'` on `@Get`, `'QUERY'` on `@Post`. */
  method?: 'HEAD' | 'OPTIONS' | 'TRACE' | 'QUERY' | (string & {}) | undefined;
}
