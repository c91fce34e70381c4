// A shorter secret would match ordinary text everywhere. It is still hidden wherever it stands under its key.
const shortest = 4;
// A longer one is sought in pieces, which bounds the work at each place in a text and finds a copy that was cut off.
const longest = 32;
const shortestRun = 12;

const entities: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot' };

const inJson = (text: string): string => JSON.stringify(text).slice(1, -1);
const unicodeEscape = (sign: string): string => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Neighbours overlap, so that a whole copy gets one replacement. */
function piecesOf(text: string, size: number): string[] {
  const pieces = [text.slice(-size)];
  for (let at = 0; at + size < text.length; at += size - 1) pieces.push(text.slice(at, at + size));
  return pieces;
}

function spellingsOf(secret: string): string[] {
  const inUrl = encodeURIComponent(secret.replace(/\p{Cs}/gu, '\uFFFD'));
  const json = inJson(secret);
  const html = secret.replace(/[&<>"]/g, (sign) => `&${entities[sign] ?? ''};`);
  const spellings = new Set([
    secret,
    inUrl,
    inUrl.replaceAll("'", '%27'),
    inUrl.replace(/%../g, (escape) => escape.toLowerCase()),
    encodeURIComponent(inUrl),
    new URLSearchParams({ _: secret }).toString().slice(2),
    json,
    json.replaceAll('/', '\\/'),
    json.replace(/[^ -~]/g, unicodeEscape),
    json.replace(/[&<>]/g, unicodeEscape),
    inJson(json),
    ...["'", '&#39;', '&#039;', '&#x27;'].map((apostrophe) => html.replaceAll("'", apostrophe)),
    // Sent in a header as Latin-1, and read back as UTF-8.
    secret.replace(/[\x80-\xff]/g, '\uFFFD'),
  ]);
  // Long runs of letters and digits come through any other escaping unchanged.
  const runs = secret.split(/[^a-z\d]/i).filter(({ length }) => length >= shortestRun);
  return [
    ...[...spellings].flatMap((spelling) => piecesOf(spelling, longest)),
    ...runs.flatMap((run) => piecesOf(run, shortestRun)),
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
