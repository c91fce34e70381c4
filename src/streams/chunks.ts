/** By its byte-order mark, or by the zero that stands beside an ASCII character. */
function utf16Decoder([first, second]: Uint8Array): TextDecoder | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return new TextDecoder('utf-16le');
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return new TextDecoder('utf-16be');
  return undefined;
}

/**
 * A body's chunks, each read only when it is asked for. UTF-16 is turned into UTF-8, because in UTF-16 the byte of a
 * line break can also be half of another character.
 */
export async function* chunksOf(reader: ReadableStreamDefaultReader<Uint8Array>): AsyncGenerator<Uint8Array> {
  let chunk: Uint8Array | undefined = new Uint8Array();
  // It takes two bytes to tell the encoding.
  while (chunk.length < 2) {
    const { value } = await reader.read();
    if (!value) break;
    chunk = chunk.length === 0 ? value : Uint8Array.from([...chunk, ...value]);
  }
  const decoder = utf16Decoder(chunk);
  const encoder = new TextEncoder();
  for (; chunk; chunk = (await reader.read()).value) {
    yield decoder ? encoder.encode(decoder.decode(chunk, { stream: true })) : chunk;
  }
}
