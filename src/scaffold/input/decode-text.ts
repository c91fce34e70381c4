import { GenerateError, type Warn } from '../generate-error.js';

/** JSON and YAML start with an ASCII character, so zero bytes give away UTF-16 that has no mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

// Node 20 decodes windows-1252 as Latin-1, which has control characters at these places.
const windows1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function decode(bytes: Buffer, label: string, warn: Warn): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (encoding !== 'utf-8') throw new GenerateError(`${label}: broken UTF-16 text; save it as UTF-8`);
    if (!bytes.includes(0)) warn(`${label}: not valid UTF-8; read as Windows-1252`);
    return bytes
      .toString('latin1')
      .replace(/[\x80-\x9f]/g, (byte) => windows1252.charAt(byte.charCodeAt(0) - 0x80));
  }
}

export function decodeText(bytes: Buffer, label: string, warn: Warn): string {
  // Old Windows tools end a file with Ctrl-Z.
  const text = decode(bytes.at(-1) === 0x1a && bytes[1] !== 0 ? bytes.subarray(0, -1) : bytes, label, warn);
  if (text.includes('\0'))
    throw new GenerateError(`${label}: not text in UTF-8 or UTF-16; expected JSON or YAML`);
  return text.replace(/^\uFEFF+/, '');
}
