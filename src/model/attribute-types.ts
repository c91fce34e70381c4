type Members = 'changes' | 'isDirty' | 'errors' | 'isValid' | 'isPersisted';

// `void` spares the compiler a method's return type, which may itself depend on the attributes.
type AttributeKey<T, Key extends keyof T> = Key extends Members | symbol
  ? never
  : 0 extends 1 & T[Key]
    ? Key
    : [T[Key]] extends [(...args: never[]) => void]
      ? never
      : Key;

// Only this comparison tells a `readonly` property from another.
/* eslint-disable @typescript-eslint/no-unnecessary-type-parameters */
type Identical<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;
/* eslint-enable @typescript-eslint/no-unnecessary-type-parameters */

type WritableKey<T, Key extends keyof T> = Key extends unknown
  ? Identical<Pick<T, Key>, { -readonly [Own in keyof Pick<T, Key>]: T[Key] }> extends true
    ? Key
    : never
  : never;

/** Any of a model's attributes, as its constructor takes them. */
export type Attributes<T> = { -readonly [Key in keyof T as AttributeKey<T, Key>]?: T[Key] | undefined };

/** Any of a model's attributes that are not `readonly`. */
export type Writable<T> = {
  [Key in keyof T as WritableKey<T, AttributeKey<T, Key>>]?: T[Key] | undefined;
};

/** Each changed attribute, with its value as the server last knew it and as it is now. */
export type Changes<T> = {
  readonly [Key in keyof T as AttributeKey<T, Key>]?: readonly [before: T[Key] | undefined, after: T[Key]];
};

/** Messages by attribute. Nested attributes have dotted paths, and `base` holds the rest. */
export type Errors = Readonly<Record<string, readonly string[] | undefined>>;

/** `T` itself. As a field's type it keeps emitted metadata from naming a class that has yet to load. */
export type Ref<T> = T;
