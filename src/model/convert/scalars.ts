import { attempt } from '../../common/attempt.js';
import { describe } from '../../common/describe.js';
import { DecodeError, KyrieError, messageOf } from '../../common/errors.js';
import { ExactNumber, rounded } from '../../common/exact-number.js';
import type { ValueType } from '../options.js';
import type { Conversion } from '../plan.js';
import { parseDate } from './dates.js';
import { declaredType } from './declared-type.js';

export const isDigits = (value: unknown): value is string =>
  typeof value === 'string' && /^-?(0|[1-9]\d{0,4095})$/.test(value);

export const isNumeric = (value: unknown): value is number | bigint =>
  typeof value === 'number' || typeof value === 'bigint';

export function unreadable({ label, secret }: Conversion, wire: unknown, expected: string): DecodeError {
  return new DecodeError(`${label} should be ${expected}, but is ${secret ? 'not' : describe(wire)}`);
}

/** Names the attribute in a failure of a user's conversion, whose own message may quote a secret. */
export function guarded(
  { label, secret }: Conversion,
  error: unknown,
  Failure: typeof KyrieError,
  action: string,
): KyrieError {
  if (error instanceof KyrieError) return error;
  const message = `${label} can't be ${action}`;
  return secret ? new Failure(message) : new Failure(`${message}: ${messageOf(error)}`, { cause: error });
}

export function decodeScalar(conversion: Conversion, type: ValueType | undefined, exact: unknown): unknown {
  const wire = rounded(exact);
  if (type === Date) {
    const date = parseDate(wire);
    if (date) return date;
    // A cleared date input leaves empty text, and some servers store it.
    if (wire === '') return null;
    throw unreadable(conversion, wire, 'a date');
  }
  if (type === BigInt) {
    if (typeof wire === 'bigint') return wire;
    if (isDigits(wire) || (typeof wire === 'number' && Number.isSafeInteger(wire))) return BigInt(wire);
    throw unreadable(conversion, wire, 'an integer');
  }
  if (type === String) {
    if (typeof wire === 'string' || typeof wire === 'boolean' || isNumeric(wire)) return String(exact);
    throw unreadable(conversion, wire, 'text');
  }
  if (type === Boolean && typeof wire !== 'boolean') {
    if (/^(true|false|1|0)$/i.test(String(wire))) return /^(true|1)$/i.test(String(wire));
    throw unreadable(conversion, wire, 'true or false');
  }
  if (type !== Number || isNumeric(wire)) return wire;
  if (isDigits(wire) && !Number.isSafeInteger(Number(wire))) return BigInt(wire);
  if (typeof wire === 'string' && wire.trim() && Number.isFinite(Number(wire))) return Number(wire);
  throw unreadable(conversion, wire, 'a number');
}

const scalarTypes: unknown[] = [BigInt, String, Number, Boolean];

/** An untouched value goes back as it came. An edited number goes back quoted or not, as the one before it came. */
export function encodeScalar(value: unknown, conversion: Conversion, previous: unknown): unknown {
  const type = declaredType(conversion, value);
  if (type === Date && value === '') return null;
  const isConverted = scalarTypes.includes(type) || previous instanceof ExactNumber;
  if (!isConverted || previous === undefined || previous === null) return value;
  if (attempt(() => decodeScalar(conversion, type, previous)) === value) return previous;
  if (type === String && typeof value === 'string' && isNumeric(rounded(previous))) {
    if (isDigits(value)) return BigInt(value);
    return /^-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?$/.test(value) ? new ExactNumber(value) : value;
  }
  const wasQuoted = (type === BigInt || type === Number) && typeof previous === 'string';
  return wasQuoted && isNumeric(value) ? String(value) : value;
}
