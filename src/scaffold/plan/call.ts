import type { OperationEntry, ResourceEntry } from '../config/config.js';
import type { GenerateError } from '../generate-error.js';
import type { Operation } from '../openapi/api.js';
import { segmentsOf } from '../openapi/route.js';
import type { Shape } from '../openapi/shape.js';
import type { Paginator } from '../paging/paginator.js';
import { roles, type MethodEntry, type Role, type TypeEntry } from '../surface/surface.js';

/** The data of a response, and the path to it in an envelope. */
export interface Payload {
  readonly shape: Shape;
  readonly unwrap?: string | undefined;
  /** Makes the method return a lazy collection. */
  readonly paginator?: Paginator | undefined;
}

/** An entry of the config, with a way to refuse one of its keys. */
export type Located<Entry> = Entry & {
  /** The entry's own key in the config. */
  readonly key: string;
  readonly mistake: (keys: readonly string[], problem: string) => GenerateError;
};

/** What has been settled about an operation, by the config or by an earlier run. */
export interface Choice {
  readonly entry?: Located<OperationEntry> | undefined;
  /** The entry of the resource whose collection or item this operation is at. */
  readonly resource?: Located<ResourceEntry> | undefined;
  readonly earlier?: { readonly owner: TypeEntry; readonly method: MethodEntry } | undefined;
  /** The security scheme that fills a parameter, by the parameter's key. */
  readonly credentials?: ReadonlyMap<string, string>;
}

export interface Call {
  readonly operation: Operation;
  readonly segments: readonly string[];
  readonly response: Payload | undefined;
  readonly choice: Choice;
}

export function callOf(operation: Operation, response: Payload | undefined, choice: Choice = {}): Call {
  return { operation, response, choice, segments: segmentsOf(operation.path) };
}

/** The operations that can have each role. A list that is sent to another class is only a method of it. */
function suits(role: Role, { operation: { method }, segments, choice: { entry } }: Call): boolean {
  const isAtHome =
    entry?.class === undefined || (role !== 'all' && (role !== 'find' || segments.at(-1) === '{}'));
  const methods = {
    find: 'GET',
    all: 'GET',
    create: 'POST',
    save: 'PATCH PUT POST',
    replace: 'PUT',
    destroy: 'DELETE',
  };
  return isAtHome && methods[role].includes(method);
}

/** The role that a call has to keep; `none` where it has to stay a plain method; nothing where that is open. */
export function settledRole(call: Call): Role | 'none' | undefined {
  const { entry, earlier } = call.choice;
  const isPlaced = entry?.stream === true || (entry?.class ?? entry?.member ?? entry?.static) !== undefined;
  if (isPlaced) return roles.find((role) => role === entry?.member && suits(role, call)) ?? 'none';
  return earlier && (roles.find((role) => role === earlier.method.role) ?? 'none');
}
