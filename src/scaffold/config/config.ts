import type { GenerateError } from '../generate-error.js';
import type { Paginator } from '../paging/paginator.js';

// config.schema.json describes each key, and a file is checked against it before it gets these types.

export interface ResourceEntry {
  readonly name?: string;
  readonly params?: Readonly<Record<string, string>>;
  readonly unwrap?: string;
  readonly wrap?: string;
  readonly payload?: 'all' | 'changed';
  readonly readOnly?: readonly string[];
}

export interface OperationEntry {
  readonly class?: string;
  readonly member?: string;
  readonly static?: boolean;
  readonly unwrap?: string | false;
  readonly wrap?: string;
  readonly paginate?: false | Readonly<Partial<Record<Paginator['name'], Paginator['options']>>>;
  readonly stream?: boolean;
}

/** The entries that decide names. */
export interface NamingEntries {
  readonly types?: Readonly<Record<string, string>> | undefined;
  readonly resources?: Readonly<Record<string, ResourceEntry>> | undefined;
  readonly operations?: Readonly<Record<string, OperationEntry>> | undefined;
}

export interface ConfigEntries extends NamingEntries {
  readonly $schema?: string | undefined;
  readonly input?: string | undefined;
  readonly out?: string | undefined;
  readonly only?: readonly string[] | undefined;
  readonly remoteRefs?: boolean | undefined;
  readonly overlays?: readonly string[] | undefined;
  readonly package?: string | undefined;
  readonly validationStatuses?: readonly number[] | undefined;
  readonly fileParts?: 'json' | 'indices' | 'django' | undefined;
  readonly tuples?: boolean | undefined;
  readonly credentials?: Readonly<Record<string, string>> | undefined;
}

/** The keys that lead to an entry. */
export type EntryPath = readonly (string | number)[];

export interface Config extends ConfigEntries {
  /** The error for a mistake in an entry. It names the file, the line and the entry. */
  readonly mistake: (entry: EntryPath, problem: string) => GenerateError;
}

export const configName = 'kyrie.config.json';

/** `resources["/keys/{index}"].name` */
export function entryLabel(path: EntryPath): string {
  const steps = path.map((key) =>
    /^[a-z$]\w*$/i.test(String(key)) ? `.${key}` : `[${JSON.stringify(key)}]`,
  );
  return steps.join('').replace(/^\./, '');
}
