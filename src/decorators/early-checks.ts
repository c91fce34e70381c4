import type { Mistake } from './endpoint-checks.js';

// A mistake that `Checked` finds comes at the end of a long message about overloads. So the same mistakes are looked
// for earlier, in the call `Get(path)`: the compiler tells that call which arguments its decorator will get. There
// the mistake takes the place of the path's type, and the whole message is one line.

/** The class or record and the member's type, from the arguments of a legacy or a standard decorator. */
type Decorated<Target, Key> = Key extends string
  ? [Target, Key extends keyof Target ? Target[Key] : unknown]
  : Key extends ClassFieldDecoratorContext<infer Owner, infer Member>
    ? [Owner, Member]
    : [unknown, unknown];

/** The compiler checks a call once before it has read the options that hold functions without annotations. */
type UnreadOption<Pages, Defaults, Given> =
  | ([keyof Defaults] extends [never] ? Extract<Given, 'params'> : never)
  | ([Pages] extends [undefined] ? Extract<Given, 'paginate'> : never);

/** The same as `Decorated`, or `undefined` where the call knows too little and `Checked` has to decide. */
export type KnownEarly<Target, Key, Pages, Defaults, Given> = [Key] extends [never]
  ? undefined
  : unknown extends Decorated<Target, Key>[1]
    ? undefined
    : [UnreadOption<Pages, Defaults, Given>] extends [never]
      ? Decorated<Target, Key>
      : undefined;

/** Rebuilt from their texts, so that several mistakes don't print as the name of a type. */
type PathOr<Path, Found extends string> = [Found] extends [never] ? Path : { [Text in Found]: Text }[Found];

/** The type that a path must have: its own, or else the text of the declaration's mistake. */
export type CheckedPath<Path extends string, Known, Pages, Defaults, Given, Shape> = Known extends [
  unknown,
  unknown,
]
  ? PathOr<Path, Mistake<Path, Known[0], Known[1], Pages, Defaults, Given, Shape>>
  : Path;

/** Tells the call its decorator's arguments. It accepts them if the call has been checked, so no mistake shows twice. */
export type CheckedEarly<Target, Key, Known> = (
  target: Target,
  key: Key,
  ...rest: Known extends undefined ? [never] : []
) => void;
