// Listed, not read from `globalThis`, so that the output is the same on every version of Node.
const language = `
  AggregateError Array ArrayBuffer AsyncIterable Atomics Awaited BigInt Boolean DataView Date Disposable Error
  EvalError Exclude Extract Function Generator Infinity InstanceType Intl Iterable Iterator JSON Lowercase Map Math
  NaN NonNullable Number Object Omit Parameters Partial Pick Promise PropertyDescriptor PropertyKey Proxy RangeError
  Readonly Record ReferenceError Reflect RegExp Required ReturnType Set String Symbol SyntaxError Temporal TypeError
  URIError Uint8Array Uppercase WeakMap WeakRef WeakSet`;

const platform = `
  AbortController AbortSignal Blob Buffer Crypto CryptoKey CustomEvent Document DOMException Event EventSource
  EventTarget File FormData Headers MessageChannel MessageEvent MessagePort Navigator Performance ReadableStream
  Request RequestInit Response ResponseInit TextDecoder TextEncoder URL URLSearchParams WebSocket Window WritableStream`;

const kyrie = `
  Action Attributes CallOptions Client ClientOptions Collection Credential Delete Get Many Middleware Model One Paged
  ClientResponse Param Patch Post Put Read Ref Resource Writable Write`;

const sdk = 'Api ApiOptions';

const windowsDevices = /^(con|prn|aux|nul|com\d|lpt\d)$/i;

const reserved = new Set([language, platform, kyrie, sdk].flatMap((names) => names.trim().split(/\s+/)));

/** Whether a class of this name would hide a global or an import, or its file could not exist on Windows. */
export const isReservedType = (name: string): boolean => reserved.has(name) || windowsDevices.test(name);

const usedByGeneratedCode = new Set(
  `${sdk} Blob ClientResponse Date JSON Object Partial Promise ReadableStream Record Reflect Request String Symbol TypeError Uint8Array URL URLSearchParams`.split(
    ' ',
  ),
);

/** Whether not even the config may give this name. Kyrie's own names can be imported under others. */
export const isUnusableType = (name: string): boolean =>
  usedByGeneratedCode.has(name) || windowsDevices.test(name);
