import { describe } from '../../common/describe.js';
import { DecodeError, KyrieError, messageOf } from '../../common/errors.js';
import type { ValueType } from '../options.js';
import type { Conversion } from '../plan.js';
import { parseDate } from './dates.js';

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

export function decodeScalar(conversion: Conversion, type: ValueType | undefined, wire: unknown): unknown {
  if (type === Date) {
    const date = parseDate(wire);
    if (date) return date;
    throw unreadable(conversion, wire, 'a date');
  }
  if (type === BigInt) {
    if (typeof wire === 'bigint') return wire;
    if (isDigits(wire) || (typeof wire === 'number' && Number.isSafeInteger(wire))) return BigInt(wire);
    throw unreadable(conversion, wire, 'an integer');
  }
  if (type === String) {
    if (typeof wire === 'string' || typeof wire === 'boolean' || isNumeric(wire)) return String(wire);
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
