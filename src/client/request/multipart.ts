import { uuid } from '../environment.js';

const quoted = (name: string): string => `"${name.replace(/[\r\n"]/g, encodeURIComponent)}"`;

/**
 * Writes a multipart body as a `Blob` of its parts. Unlike `FormData` it has the same bytes at each attempt,
 * and a file on disk stays there until it is sent.
 */
export function multipart(parts: Iterable<readonly [string, string | Blob]>): Blob {
  const boundary = `kyrie-${uuid()}`;
  const pieces: (string | Blob)[] = [];
  for (const [name, value] of parts) {
    const file =
      typeof value === 'string'
        ? ''
        : `; filename=${quoted(value instanceof File ? value.name : 'blob')}\r\n` +
          `Content-Type: ${value.type || 'application/octet-stream'}`;
    pieces.push(
      `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(name)}${file}\r\n\r\n`,
      value,
      '\r\n',
    );
  }
  return new Blob([...pieces, `--${boundary}--\r\n`], { type: `multipart/form-data; boundary=${boundary}` });
}
