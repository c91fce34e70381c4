import { uuid } from '../environment.js';

/** `type` is for text, and for a file that has no type of its own. */
export type Part = readonly [name: string, content: string | Blob, type?: string | undefined];

const quoted = (name: string): string => `"${name.replace(/[\r\n"]/g, encodeURIComponent)}"`;

/**
 * Writes a multipart body as a `Blob` of its parts. Unlike `FormData` it has the same bytes at each attempt,
 * and a file on disk stays there until it is sent.
 */
export function multipart(parts: Iterable<Part>): Blob {
  const boundary = `kyrie-${uuid()}`;
  const pieces: (string | Blob)[] = [];
  for (const [name, content, declaredType] of parts) {
    let head = `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(name)}`;
    let type = declaredType;
    if (typeof content !== 'string') {
      head += `; filename=${quoted(content instanceof File ? content.name : 'blob')}`;
      type = content.type || (type ?? 'application/octet-stream');
    }
    if (type) head += `\r\nContent-Type: ${type.replace(/[\r\n]/g, ' ')}`;
    pieces.push(`${head}\r\n\r\n`, content, '\r\n');
  }
  return new Blob([...pieces, `--${boundary}--\r\n`], { type: `multipart/form-data; boundary=${boundary}` });
}
