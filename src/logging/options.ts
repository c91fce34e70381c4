/** What every event and log entry says about its call. */
export interface CallInfo {
  /** The class's name. Absent for a call on the plain client, like `endpoint` and `pathTemplate`. */
  readonly resource?: string | undefined;
  /** The member's name, such as `find`. */
  readonly endpoint?: string | undefined;
  /** The path as declared, such as `/fabrics/:id`. */
  readonly pathTemplate?: string | undefined;
  /** Counts from 1. */
  readonly attempt: number;
  readonly requestId?: string | undefined;
}

export interface LoggedMessage {
  readonly headers: Record<string, string>;
  readonly body?: string | undefined;
}

/** One attempt, redacted. */
export interface LogEntry extends CallInfo {
  readonly eventType: string;
  readonly method: string;
  readonly url: string;
  readonly status?: number | undefined;
  /** Milliseconds. */
  readonly duration: number;
  readonly request: LoggedMessage & { readonly method: string; readonly url: string };
  readonly response?: (LoggedMessage & { readonly url: string; readonly status: number }) | undefined;
  readonly error?: { readonly name: string; readonly message: string } | undefined;
}

/** A function of the entry, or an object with levels such as `console` or pino. */
export type Logger =
  | ((entry: LogEntry) => unknown)
  | Partial<Record<'info' | 'log' | 'warn' | 'error', (entry: LogEntry) => unknown>>;

export interface LogOptions {
  /** Where entries go. Default: a line of JSON on the console. */
  logger?: Logger | undefined;
  /** Default: `'http.outbound'`. */
  eventType?: string | undefined;
  /** What to hide besides credentials: `'key'`, `'key::replacement'`, a pattern, or `'/pattern/::replacement'`. */
  filters?: readonly (string | RegExp)[] | undefined;
  /** Default: `'[FILTERED]'`. */
  replacement?: string | undefined;
  /** Has the last word on an entry, after the filters. It returns another, or edits this one. */
  redactor?: ((entry: LogEntry) => LogEntry) | ((entry: LogEntry) => void) | undefined;
  /** `false` leaves bodies out; a number is the most characters kept of each. Default: 4096. */
  bodies?: boolean | number | undefined;
}
