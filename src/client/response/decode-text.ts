const utf8 = new TextDecoder();
const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

function declaredDecoder(contentType: string): TextDecoder | undefined {
  const label = /;\s*charset\s*=\s*"?([^\s";]+)/i.exec(contentType)?.[1];
  try {
    return label === undefined ? undefined : /^utf-?8$/i.test(label) ? utf8 : new TextDecoder(label);
  } catch {
    return undefined;
  }
}

/** Reads a body by its byte-order mark, else by its charset, else as UTF-8 or, failing that, Latin-1. */
export function decodeText(bytes: Uint8Array, contentType: string): string {
  const { 0: first, 1: second, 2: third } = bytes;
  // JSON starts with an ASCII character, so a zero beside it gives UTF-16 away.
  if ((first === 0xff && second === 0xfe) || (first && second === 0))
    return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second))
    return new TextDecoder('utf-16be').decode(bytes);
  if (first === 0xef && second === 0xbb && third === 0xbf) return utf8.decode(bytes);
  const declared = declaredDecoder(contentType);
  // Latin-1 is many servers' default label for what is really UTF-8.
  if (declared && declared.encoding !== 'windows-1252') return declared.decode(bytes);
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}
