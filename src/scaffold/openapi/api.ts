import type { ParamOptions } from '../../endpoint/options.js';
import type { DeclaredPaging } from '../paging/paginator.js';
import type { Documented, Shape } from './shape.js';

/** What a document says, in one form for Swagger 2.0 and OpenAPI 3. */
export interface Api {
  readonly title: string;
  readonly version?: string | undefined;
  /** Absolute, or else the path that the user's host must be followed by. */
  readonly baseUrl: string;
  readonly operations: readonly Operation[];
  /** The operations that `--only` leaves out. */
  readonly unselected: readonly Pick<Operation, 'method' | 'path'>[];
  readonly security: readonly SecurityScheme[];
  readonly schemaNames: readonly string[];
  readonly tagDescriptions: ReadonlyMap<string, string | undefined>;
}

export interface Operation extends Documented {
  readonly method: string;
  /** As the document has it. */
  readonly path: string;
  /** An absolute URL that replaces the base URL for this operation. */
  readonly server?: string | undefined;
  readonly id: string | undefined;
  readonly tags: readonly string[];
  readonly summary: string | undefined;
  readonly documentationUrl: string | undefined;
  readonly parameters: readonly Parameter[];
  readonly body: Body | undefined;
  readonly result: Result;
  readonly paging?: DeclaredPaging | undefined;
  readonly warn: (message: string) => void;
}

export type ParameterStyle = NonNullable<ParamOptions['style']>;

export interface Parameter extends Documented {
  readonly key: string;
  /** A `querystring` parameter is the whole query, as one text. */
  readonly in: 'path' | 'query' | 'querystring' | 'header' | 'cookie';
  readonly shape: Shape;
  readonly required: boolean;
  /** Left out where Kyrie's default is right. */
  readonly style?: ParameterStyle | undefined;
  /** A path parameter that may hold slashes. */
  readonly keepsSlashes?: boolean;
  /** What a `label` or `matrix` path parameter is preceded by. */
  readonly prefix?: string | undefined;
}

export type Encoding = 'json' | 'merge-patch' | 'json-patch' | 'form' | 'multipart' | 'text' | 'binary';

export interface Content {
  readonly mediaType: string;
  readonly encoding: Encoding;
  readonly shape: Shape;
}

export interface Body extends Content, Documented {
  readonly required: boolean;
  /** How the lists and objects of a form are spelt, where the document says. */
  readonly styles: ReadonlyMap<string, ParameterStyle>;
  /** The content types of a form's parts, by their keys. */
  readonly partTypes?: ReadonlyMap<string, string>;
  /** It is JSON, but goes as multipart when it holds a file. */
  readonly mayBeMultipart?: boolean;
}

/** A response that is a sequence of items. */
export interface Stream {
  readonly format: 'sse' | 'ndjson';
  readonly mediaType: string;
  readonly item: Shape;
  /** The data that ends it. */
  readonly until: string | undefined;
  /** The document describes it with OpenAPI 3.2's `itemSchema`. */
  readonly hasItemSchema: boolean;
  /** The operation can answer in no other way. */
  readonly isOnlyOffer: boolean;
}

export interface Result {
  readonly content: Content | undefined;
  /** Some successful response has no body. */
  readonly mayBeEmpty: boolean;
  /** The document describes no body, and doesn't rule one out. */
  readonly isUndescribed: boolean;
  /** In lower case. */
  readonly headers: readonly string[];
  /** Every status that the operation documents. */
  readonly statuses?: readonly string[];
  readonly stream?: Stream | undefined;
  /** The content without that of a 202, where there are both. */
  readonly immediateContent?: Content | undefined;
}

export type SecurityScheme = Documented & { readonly name: string } & (
    | { readonly kind: 'bearer' | 'basic' }
    | { readonly kind: 'apiKey'; readonly in: 'header' | 'query' | 'cookie'; readonly key: string }
  );
