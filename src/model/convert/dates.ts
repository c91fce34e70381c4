import { rounded } from '../../common/exact-number.js';

const day = 86_400_000;
// The usual form, in a range where every field is valid whatever the others are.
const canonical =
  /^[12]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3})?Z$/;
const iso =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(?:[.,](\d+))? ?(?:Z|UTC|GMT|([+-]\d\d):?(\d\d)?)?(?:\[.+\])?)?$/i;
// The dates of HTTP, e-mail and `Date.prototype.toString`, which all name a month and a zone.
const spelt = /^(?=.*\b\d{4}\b)(?=.*\b[a-z]{3} \d).*\d:\d\d (GMT|UTC?|(GMT)?[+-]\d{4})\b/i;

const pairAt = (text: string, at: number): number =>
  (text.charCodeAt(at) - 48) * 10 + text.charCodeAt(at + 1) - 48;

/** Several times faster than `Date.parse`. */
function canonicalTime(text: string): number {
  const milliseconds = text.length === 24 ? pairAt(text, 20) * 10 + text.charCodeAt(22) - 48 : 0;
  const month = pairAt(text, 5);
  // Years are counted from March, so that the leap day is the last of its year.
  const year = pairAt(text, 0) * 100 + pairAt(text, 2) - (month < 3 ? 1 : 0);
  const leapDays = (year >> 2) - Math.trunc(year / 100) + Math.trunc(year / 400);
  const dayOfYear = Math.trunc((153 * ((month + 9) % 12) + 2) / 5) + pairAt(text, 8);
  const date = (year * 365 + leapDays + dayOfYear - 719_469) * day;
  return date + ((pairAt(text, 11) * 60 + pairAt(text, 14)) * 60 + pairAt(text, 17)) * 1000 + milliseconds;
}

function timeOf(text: string): number {
  const match = iso.exec(text.trim());
  if (!match) return text.length < 100 && spelt.test(text) ? Date.parse(text) : NaN;
  const [, date = '', time = '00:00', fraction = '', hours = '+00', minutes = '00'] = match;
  // Engines turn 30 February into a day in March.
  if (new Date(date).getUTCDate() !== Number(date.slice(8))) return NaN;
  // A Date has no leap second, so that is read as the last instant of its minute.
  const isLeap = /^..:..:60$/.test(time);
  const start = Date.parse(`${date}T${isLeap ? time.replace(/60$/, '59') : time}${hours}:${minutes}`);
  return start + (isLeap ? 999 : Number(fraction.padEnd(3, '0').slice(0, 3)));
}

/**
 * Reads a date strictly, since `new Date` makes one of nearly anything. A time without a zone is UTC, and a
 * number is milliseconds.
 */
export function parseDate(wire: unknown): Date | undefined {
  if (typeof wire === 'string' && canonical.test(wire)) return new Date(canonicalTime(wire));
  const isTime = typeof wire === 'number' || wire instanceof Date;
  const date = new Date(typeof wire === 'string' ? timeOf(wire) : isTime ? wire : NaN);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

export const isDayText = (wire: unknown): boolean =>
  typeof wire === 'string' && /^\d{4}-\d\d-\d\d$/.test(wire);

/** Whether text that `parseDate` refuses may be a date in a format that the user's own transform expects. */
export const mayBeOtherFormat = (text: string): boolean => /\b\d{4}\b/.test(text) && !iso.test(text);

const localTime = (date: Date): number => date.getTime() - date.getTimezoneOffset() * 60_000;

/** The day that the user meant, by `new Date('2030-01-15')` or by `new Date(2030, 0, 15)`. */
function calendarDay(date: Date, loaded: Date | undefined): string {
  const time = date.getTime();
  const local = localTime(date);
  // A local setter, such as `setMonth`, keeps the local time of a loaded day across a change of daylight saving.
  const wasMoved = loaded && loaded.getTime() % day === 0 && (local - localTime(loaded)) % day === 0;
  const isUtcDay = (time % day === 0 || wasMoved) && local % day !== 0;
  return new Date(isUtcDay ? Math.round(time / day) * day : local).toISOString().replace(/T.*/, '');
}

/** Writes a valid date in the way that the server wrote `previous`. */
export function formatDate(date: Date, previous: unknown, dateOnly: boolean | undefined): unknown {
  const loaded = parseDate(rounded(previous));
  // The server's own text may hold an offset, or digits that a Date can't.
  if (loaded?.getTime() === date.getTime() && !(dateOnly && typeof previous !== 'string')) {
    // Some servers that take only days return them as midnight, which loses nothing as a day.
    const midnight = dateOnly && /^(.{10})[T ]00:00(:00([.,]0+)?)?([^:.,]|$)/.exec(String(previous));
    return midnight ? midnight[1] : previous;
  }
  if (dateOnly ?? isDayText(previous)) return calendarDay(date, loaded);
  return typeof rounded(previous) === 'number' ? date.getTime() : date.toISOString();
}
