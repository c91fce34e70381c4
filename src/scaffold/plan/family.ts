import { plain, singular, withoutFiller } from '../names/words.js';
import type { ObjectShape, Shape } from '../openapi/shape.js';
import type { ResourceEntry } from '../config/config.js';
import type { TypeEntry } from '../surface/surface.js';
import { settledRole, type Call, type Located } from './call.js';
import type { Write } from './roles.js';

/** The operations on one collection and its items that have a usual name. */
export interface Family {
  /** The schema as the document has it, which may be a union. `record` is the same as one object. */
  readonly shape: Shape;
  readonly record: ObjectShape;
  readonly schemaName: string | undefined;
  /** The segments of the collection's path. */
  readonly collection: readonly string[];
  /** The operation whose path shows how a record is addressed. */
  readonly address: Call;
  readonly hasItemPath: boolean;
  readonly find: Call | undefined;
  readonly all: Call | undefined;
  readonly create: Write | undefined;
  readonly save: Write | undefined;
  readonly replace: Write | undefined;
  readonly destroy: Call | undefined;
}

export function callsOf({ find, all, create, save, replace, destroy }: Family): Call[] {
  return [find, all, create?.call, save?.call, replace?.call, destroy].filter((call) => call !== undefined);
}

export const nounOf = (segments: readonly string[]): string =>
  singular(segments.findLast((segment) => !segment.includes('{}')) ?? '');

export const isNamedAfterPath = ({ schemaName = '', collection }: Family): boolean =>
  plain(withoutFiller(schemaName)).endsWith(plain(withoutFiller(nounOf(collection))));

export const entryOf = ({ address }: Family): Located<ResourceEntry> | undefined => address.choice.resource;

export const isForItems = (entry: Located<ResourceEntry> | undefined): boolean =>
  /\}(\/|\.json)?$/.test(entry?.key ?? '');

/** The class that served these operations in the run before. */
export const earlierClassOf = (family: Family): TypeEntry | undefined =>
  callsOf(family).find(({ choice }) => choice.earlier?.method.role)?.choice.earlier?.owner;

/** Whether the config or an earlier run says that these operations are a resource. */
export const isSettled = (family: Family): boolean =>
  entryOf(family) !== undefined || callsOf(family).some((call) => settledRole(call) !== undefined);
