/** By its byte-order mark, or by the zero that stands beside an ASCII character. */
function utf16Decoder([first, second]: readonly number[]): TextDecoder | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return new TextDecoder('utf-16le');
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return new TextDecoder('utf-16be');
  return undefined;
}

/**
 * Gives a function that turns the chunks of a UTF-16 body into UTF-8, and leaves any other body alone.
 * In UTF-16, the byte of a line break can also be half of another character.
 */
export function utf16Converter(): (chunk: Uint8Array) => Uint8Array {
  const firstBytes: number[] = [];
  const encoder = new TextEncoder();
  let decoder: TextDecoder | undefined;
  return (given) => {
    let chunk = given;
    if (firstBytes.length < 2) {
      if (firstBytes.length === 1) chunk = Uint8Array.from([...firstBytes, ...given]);
      firstBytes.splice(0, 1, ...chunk.subarray(0, 2));
      if (firstBytes.length < 2) return new Uint8Array();
      decoder = utf16Decoder(firstBytes);
    }
    return decoder ? encoder.encode(decoder.decode(chunk, { stream: true })) : chunk;
  };
}
