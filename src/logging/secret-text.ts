// A shorter secret would match ordinary text everywhere. It is still hidden wherever it stands under its key.
const shortest = 4;

const entities: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot' };

const inJson = (text: string): string => JSON.stringify(text).slice(1, -1);

function spellingsOf(secret: string): string[] {
  const inUrl = encodeURIComponent(secret.replace(/\p{Cs}/gu, '\uFFFD'));
  return [
    secret,
    inUrl,
    inUrl.replaceAll("'", '%27'),
    encodeURIComponent(inUrl),
    new URLSearchParams({ _: secret }).toString().slice(2),
    inJson(secret),
    inJson(secret).replaceAll('/', '\\/'),
    inJson(inJson(secret)),
    secret.replace(/[&<>"]/g, (sign) => `&${entities[sign] ?? ''};`),
    // Sent in a header as Latin-1, and read back as UTF-8.
    secret.replace(/[\x80-\xff]/g, '\uFFFD'),
    // Long runs of letters and digits come through any other escaping unchanged.
    ...(secret.match(/[a-z\d]{12,}/gi) ?? []),
  ];
}

/** Replaces known secrets wherever a text repeats them, in one pass however many there are. */
export function secretScrubber(secrets: Iterable<string>, replacement: string): (text: string) => string {
  const spellings = new Set([...secrets].filter(({ length }) => length >= shortest).flatMap(spellingsOf));
  if (spellings.size === 0) return (text) => text;
  const lengthsByStart = new Map<string, Set<number>>();
  for (const spelling of spellings) {
    const start = spelling.slice(0, shortest);
    lengthsByStart.set(start, (lengthsByStart.get(start) ?? new Set<number>()).add(spelling.length));
  }
  return (text) => {
    let result = '';
    let done = 0;
    for (let at = 0; at <= text.length - shortest; at++) {
      const lengths = lengthsByStart.get(text.slice(at, at + shortest));
      if (!lengths) continue;
      for (const length of lengths) {
        if (at + length <= done || !spellings.has(text.slice(at, at + length))) continue;
        // Secrets that overlap share one replacement.
        if (at >= done) result += text.slice(done, at) + replacement;
        done = at + length;
      }
    }
    return result + text.slice(done);
  };
}

export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

const label = /(?<![\w.%[\]-])([\w.%[\]-]{1,200})(?:(=)|"\s{0,9}:\s{0,9})/g;
const formValue = /"[^"]*"?|[^&\s"]*/y;
const jsonValue = /"[^"\\]*(?:\\.[^"\\]*)*"?|\[[^\]]*\]?|\{[^}]*\}?|[^,}\s]*/y;

/** Masks the values of `key=value` and `"key": value` in text that has no structure to walk. */
export function maskLabelled(
  text: string,
  maskFor: (key: string) => ((value: string) => string) | undefined,
): string {
  let result = '';
  let done = 0;
  for (const match of text.matchAll(label)) {
    const mask = match.index >= done && maskFor(percentDecoded(match[1] ?? ''));
    if (!mask) continue;
    const pattern = match[2] ? formValue : jsonValue;
    const start = (pattern.lastIndex = match.index + match[0].length);
    const value = pattern.exec(text)?.[0] ?? '';
    if (value === '') continue;
    const isQuoted = value.startsWith('"');
    const masked = isQuoted
      ? `"${mask(value.slice(1, -1))}"`
      : mask(percentDecoded(value.replaceAll('+', ' ')));
    result += text.slice(done, start) + masked;
    done = start + value.length;
  }
  return result + text.slice(done);
}
