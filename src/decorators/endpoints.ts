import { endpointAt, endpointDeclarations, type Endpoint } from '../endpoint/endpoint.js';
import type { EndpointOptions, StreamFormat, Verb } from '../endpoint/options.js';
import type { Paginator } from '../pagination/paginator.js';
import type { CheckedEarly, CheckedPath, KnownEarly } from './early-checks.js';
import type { Checked, WithStream } from './endpoint-checks.js';
import { installCollectionMethod } from './install.js';
import { memberOf } from './member.js';

/** Works as a legacy and as a standard decorator, and refuses a member that disagrees with its path or options. */
export interface EndpointDecorator<Path extends string, Pages, Defaults, Given, Shape = undefined> {
  <Owner, Member>(
    value: undefined,
    context: ClassFieldDecoratorContext<Owner, Member> &
      NoInfer<Checked<Path, Owner, Member, Pages, Defaults, Given, Shape>>,
  ): void;
  <Owner extends object, Key extends string>(
    target: Owner &
      NoInfer<
        Checked<Path, Owner, Key extends keyof Owner ? Owner[Key] : unknown, Pages, Defaults, Given, Shape>
      >,
    key: Key,
  ): void;
}

/** Declares an endpoint: a collection's on a static member, and a record's on an instance member. */
export type VerbDecorator = <
  const Path extends string,
  Pages extends Paginator | false | undefined = undefined,
  Defaults extends object = object,
  Given extends keyof EndpointOptions = never,
  Owner = Record<string, unknown>,
  Params = Record<string, unknown>,
  Shape extends 'one' | 'many' | undefined = undefined,
  Stream extends StreamFormat | false | undefined = undefined,
  Target = never,
  Key = never,
>(
  path: CheckedPath<
    Path,
    KnownEarly<Target, Key, Pages, Defaults, Given>,
    Pages,
    Defaults,
    WithStream<Given, Stream>,
    Shape
  >,
  options?: Omit<EndpointOptions<Owner, Params>, 'paginate' | 'params' | 'expect' | 'stream'> & {
    /** The shape of the result, where the other one is to be a `DecodeError`. */
    expect?: Shape;
    /** Makes the endpoint `Paged`. */
    paginate?: Pages;
    /** Makes the endpoint `Streamed`: `sse()` or `ndjson()`, from `kyrie/streams`. */
    stream?: Stream;
    /** Default parameters, or a function of the record that gives them. */
    params?: ((record: Owner) => Defaults) | Defaults | undefined;
  } & { [Name in Given]?: unknown },
) => CheckedEarly<Target, Key, KnownEarly<Target, Key, Pages, Defaults, Given>> &
  EndpointDecorator<Path, Pages, Defaults, WithStream<Given, Stream>, Shape>;

function verbDecorator(decorator: string): VerbDecorator {
  const verb = decorator.toUpperCase() as Verb;
  return (path: string, given = {}) =>
    (target: unknown, key: unknown, descriptor?: unknown) => {
      const member = memberOf(decorator, target, key, descriptor);
      const { name, isStatic } = member;
      // The types of the record and parameters serve only the user's own functions.
      const options = given as Endpoint['options'];
      const endpoint = endpointAt({ name, isStatic, verb, options }, path);
      endpointDeclarations.add(member.holder, endpoint);
      if (isStatic) member.withClass((type) => installCollectionMethod(type, endpoint));
    };
}

/** A GET endpoint. On a record it sends the id, and reloads. */
export const Get: VerbDecorator = verbDecorator('Get');
/** A POST endpoint. On a record it sends every writable attribute. */
export const Post: VerbDecorator = verbDecorator('Post');
/** A PUT endpoint. On a record it sends every writable attribute. */
export const Put: VerbDecorator = verbDecorator('Put');
/** A PATCH endpoint. On a record it sends the changed attributes. */
export const Patch: VerbDecorator = verbDecorator('Patch');
/** A DELETE endpoint. On a record it sends the id. */
export const Delete: VerbDecorator = verbDecorator('Delete');
