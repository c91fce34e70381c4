import type { Received } from './server.js';

/** Each part of a multipart body, as `name=text`. Its file name and content type follow in brackets. */
export function partsOf({ text, headers }: Received): string[] {
  const boundary = /boundary=(.*)/.exec(headers['content-type'] ?? '')![1]!;
  return text
    .split(`--${boundary}`)
    .slice(1, -1)
    .map((part) => {
      const [, name, file, type, content] =
        / name="(.*?)"(?:; filename="(.*?)")?\r\n(?:Content-Type: (.*?)\r\n)?\r\n(.*)\r\n$/s.exec(part)!;
      const notes = [file, type].filter(Boolean).join(', ');
      return `${name!}=${content!}${notes && ` (${notes})`}`;
    });
}
