import { GenerateError, type Warn } from '../generate-error.js';

/** JSON and YAML start with an ASCII character, so zero bytes give away UTF-16 that has no mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

// Node 20 decodes windows-1252 as Latin-1, which has control characters at these places.
const windows1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function decode(bytes: Buffer, label: string): { text: string; isGuess: boolean } {
  const encoding = encodingOf(bytes);
  try {
    return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes), isGuess: false };
  } catch {
    if (encoding !== 'utf-8') throw new GenerateError(`${label}: broken UTF-16 text; save it as UTF-8`);
    const text = bytes
      .toString('latin1')
      .replace(/[\x80-\x9f]/g, (byte) => windows1252.charAt(byte.charCodeAt(0) - 0x80));
    return { text, isGuess: true };
  }
}

/** Decodes the bytes for `parse`. Where the encoding is a guess, that is the likely cause of its failure. */
export function readText<Parsed>(
  bytes: Buffer,
  label: string,
  warn: Warn,
  parse: (text: string) => Parsed,
): Parsed {
  // Old Windows tools end a file with Ctrl-Z.
  const { text, isGuess } = decode(
    bytes.at(-1) === 0x1a && bytes[1] !== 0 ? bytes.subarray(0, -1) : bytes,
    label,
  );
  if (text.includes('\0'))
    throw new GenerateError(`${label}: not text in UTF-8 or UTF-16; expected JSON or YAML`);
  // Windows-1252 has no characters at these places.
  if (isGuess && /[\x80-\x9f]/.test(text))
    throw new GenerateError(`${label}: in an unknown encoding; save it as UTF-8`);
  if (isGuess) warn(`${label}: not valid UTF-8; read as Windows-1252`);
  try {
    return parse(text.replace(/^\uFEFF+/, ''));
  } catch (error) {
    if (!isGuess || !(error instanceof GenerateError)) throw error;
    throw new GenerateError(`${error.message}; the file is not valid UTF-8, so save it as UTF-8 first`);
  }
}
