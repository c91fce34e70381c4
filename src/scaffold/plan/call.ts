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

/** The role that a call has to keep; `none` where it has to stay a plain method; nothing where that is open. */
export function settledRole({ choice: { entry, earlier } }: Pick<Call, 'choice'>): Role | 'none' | undefined {
  const isPlaced =
    entry && (entry.class ?? entry.member ?? entry.static ?? (entry.stream || undefined)) !== undefined;
  if (!isPlaced && !earlier) return undefined;
  const name = isPlaced ? entry.member : earlier?.method.role;
  return roles.find((role) => role === name) ?? 'none';
}
