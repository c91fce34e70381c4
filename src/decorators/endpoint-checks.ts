import type { Collection } from '../pagination/collection.js';
import type { Paginator } from '../pagination/paginator.js';

// A decorator can't change a member's type, but it can refuse one that disagrees with its declaration.

// Keep in step with common/path-template.ts, which reads the same syntax at run time.
type Delimiter =
  '/' | '.' | '?' | '&' | '-' | ':' | '{' | '(' | ')' | ',' | ';' | '=' | '@' | '+' | '~' | '*' | '#';
type Word<Text extends string, Seen extends string = ''> = Text extends `${infer First}${infer Rest}`
  ? First extends Delimiter
    ? Seen
    : Word<Rest, `${Seen}${First}`>
  : Seen;
type Colons<Path extends string> = Path extends `${string}/:${infer Rest}`
  ? Word<Rest> | Colons<Rest>
  : never;
type Braces<Path extends string> = Path extends `${string}{${infer Name}}${infer Rest}`
  ? (Name extends `+${infer Bare}` ? Bare : Name) | Braces<Rest>
  : never;

/** The names of a path's parameters. */
export type PathParams<Path extends string> = Exclude<Colons<`/${Path}`> | Braces<Path>, '' | `${number}`>;

type RequiredName<Params> = {
  [Key in keyof Params]-?: object extends Pick<Params, Key> ? never : Key;
}[keyof Params];

type PassedName<Member> = Member extends (params: infer Params, ...rest: never[]) => unknown
  ? undefined extends Params
    ? never
    : RequiredName<Params>
  : never;

type IsStatic<Owner> = Owner extends abstract new (...args: never[]) => unknown ? true : false;

type Unsupplied<Path extends string, Owner, Member, Defaults> = Exclude<
  PathParams<Path>,
  PassedName<Member> | keyof Defaults | (IsStatic<Owner> extends true ? never : keyof Owner)
>;

type ActionMistake<Owner, Result, Given> = [IsStatic<Owner>, Extract<Given, 'returns'>] extends [false, never]
  ? [Promise<boolean>] extends [Result]
    ? never
    : 'A resource endpoint is an Action, unless it has the returns option'
  : never;

/**
 * `Given` holds the names of the options that a declaration may have: all of them, where its options are a variable
 * of the type `EndpointOptions`. This adds a name for a `stream` that is certainly there.
 */
export type WithStream<Given, Stream> = Given | ([Stream] extends [object] ? 'certain stream' : never);

type UnpagedMistake<Owner, Result, Given> = 'certain stream' extends Given
  ? AsyncIterableIterator<never> extends Result
    ? never
    : 'The stream option needs a Streamed member'
  : [Result] extends [AsyncIterable<unknown>]
    ? 'stream' extends Given
      ? never
      : 'A Streamed member needs the stream option'
    : ActionMistake<Owner, Result, Given>;

type KindMistake<Owner, Member, Pages, Given> = Member extends (...args: never[]) => infer Result
  ? [Result] extends [Collection<unknown>]
    ? [Pages] extends [false | undefined]
      ? 'A Paged member needs the paginate option'
      : never
    : [Pages] extends [Paginator]
      ? 'The paginate option needs a Paged member'
      : UnpagedMistake<Owner, Result, Given>
  : 'An endpoint must be declared as One, Many, Paged, Streamed or Action';

type ShapeMistake<Member, Shape> = Member extends (...args: never[]) => Promise<infer Result>
  ? unknown extends Result
    ? never
    : [Shape, Result] extends ['one', readonly unknown[]]
      ? "expect: 'one' needs a One member"
      : [Shape, Extract<Result, readonly unknown[]>] extends ['many', never]
        ? "expect: 'many' needs a Many member"
        : never
  : [Shape] extends [string]
    ? 'The expect option needs a One or Many member'
    : never;

export type Mistake<Path extends string, Owner, Member, Pages, Defaults, Given, Shape> =
  | `The path parameter '${Unsupplied<Path, Owner, Member, Defaults>}' has no source: require it in the parameters, or declare an attribute`
  | KindMistake<Owner, NonNullable<Member>, Pages, Given>
  | ([Shape] extends [undefined]
      ? never
      : 'one' | 'many' extends Shape
        ? never
        : ShapeMistake<NonNullable<Member>, Shape>);

/** Nothing where a declaration is sound. Otherwise a property that no class has, whose name is the mistake. */
export type Checked<
  Path extends string,
  Owner,
  Member,
  Pages,
  Defaults,
  Given,
  Shape,
> = unknown extends Member
  ? unknown
  : [Mistake<Path, Owner, Member, Pages, Defaults, Given, Shape>] extends [never]
    ? unknown
    : Record<Mistake<Path, Owner, Member, Pages, Defaults, Given, Shape>, never>;
