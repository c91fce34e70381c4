import { decodeText } from '../client/response/decode-text.js';
import type { Line } from './format.js';

const lineFeed = 10;
const carriageReturn = 13;

function join(parts: readonly Uint8Array[], size: number): Uint8Array {
  if (parts.length === 1 && parts[0]) return parts[0];
  const whole = new Uint8Array(size);
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** Splits bytes into lines before decoding them, so that a character may span chunks and sizes are exact. */
export class LineSplitter {
  /** The bytes of the line that has not ended yet. */
  pendingSize = 0;
  private pending: Uint8Array[] = [];
  private followsReturn = false;

  constructor(
    private readonly contentType: string,
    private readonly breaksAtReturn: boolean,
  ) {}

  /** The lines that end in this chunk. */
  *split(chunk: Uint8Array): Generator<Line> {
    let start = 0;
    for (let index = 0; index < chunk.length; index++) {
      const byte = chunk[index];
      const isEndOfPair = this.followsReturn && byte === lineFeed;
      this.followsReturn = this.breaksAtReturn && byte === carriageReturn;
      if (byte !== lineFeed && !this.followsReturn) continue;
      this.hold(chunk, start, index);
      start = index + 1;
      if (!isEndOfPair) yield this.takeLine();
    }
    this.hold(chunk, start, chunk.length);
  }

  /** Everything since the last line break. */
  takeLine(): Line {
    const { pending, pendingSize: size } = this;
    if (size === 0) return { text: '', size };
    this.pending = [];
    this.pendingSize = 0;
    return { text: decodeText(join(pending, size), this.contentType), size };
  }

  private hold(chunk: Uint8Array, start: number, end: number): void {
    if (start === end) return;
    this.pending.push(chunk.subarray(start, end));
    this.pendingSize += end - start;
  }
}
