/** What a response says of the server's own budget. */
export interface Quota {
  /** Requests that are left. */
  readonly remaining: number;
  /** Requests in a whole window, if it says. */
  readonly limit: number | undefined;
  /** Milliseconds until there are more, if it says. */
  readonly resetIn: number | undefined;
}

const units: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

/** The number that a value starts with. Early drafts list policies after it. */
function numberIn(text: string | null | undefined): number | undefined {
  const number = parseFloat(text ?? '');
  return Number.isFinite(number) ? number : undefined;
}

/** The server's clock. `Date` drops the milliseconds, so ours is the better one where the two agree. */
function serverTime(headers: Headers): number {
  const now = Date.now();
  const dated = Date.parse(headers.get('date') ?? '');
  return now < dated || now > dated + 2000 ? dated : now;
}

/** Servers give seconds from now, a Unix time in seconds or milliseconds, a date, or a span such as `6m0s`. */
function millisecondsUntil(text: string | null | undefined, headers: Headers): number | undefined {
  if (!text) return undefined;
  if (/^([\d.]+(ms|s|m|h))+$/.test(text)) {
    const parts = [...text.matchAll(/([\d.]+)(ms|s|m|h)/g)];
    return parts.reduce((sum, [, count, unit = '']) => sum + Number(count) * (units[unit] ?? 0), 0) || 0;
  }
  const number = /^-?[\d.]+\s*(,|$)/.test(text) ? numberIn(text) : undefined;
  // No window is thirty years long, so a larger number is a point in time.
  if (number !== undefined && number < 1e9) return Math.max(0, number * 1000);
  const time = number === undefined ? Date.parse(text) : number < 1e12 ? number * 1000 : number;
  return Number.isNaN(time) ? undefined : Math.max(0, time - serverTime(headers));
}

const parameter = (text: string | undefined, name: string): string | undefined =>
  new RegExp(`(?:^|[;,\\s])${name}=([\\d.]+)`).exec(text ?? '')?.[1];

/** The IETF's `RateLimit`: `"hour"; r=0; t=30` for each policy, or `limit=10, remaining=0, reset=30`. */
function fromStandardHeader(headers: Headers): Partial<Quota>[] {
  const header = headers.get('ratelimit') ?? '';
  const policies = headers.get('ratelimit-policy')?.split(',') ?? [];
  const nameOf = (item: string): string | undefined => item.split(';', 1)[0]?.trim();
  return (parameter(header, 'remaining') ? [header] : header.split(',')).map((item) => {
    const policy = policies.find((each) => nameOf(each) === nameOf(item));
    return {
      remaining: numberIn(parameter(item, '(?:r|remaining)')),
      limit: numberIn(parameter(item, 'limit') ?? parameter(policy, 'q')),
      resetIn: millisecondsUntil(parameter(item, '(?:t|reset)'), headers),
    };
  });
}

/** `X-RateLimit-Remaining` and its companions, in their usual spellings. */
function fromSeparateHeaders(headers: Headers): Partial<Quota>[] {
  const spellings = [['ratelimit'], ['x-ratelimit'], ['x-rate-limit'], ['x-ratelimit', '-requests']];
  return spellings.map(([prefix = '', suffix = '']) => {
    const read = (field: string): string | null => headers.get(`${prefix}-${field}${suffix}`);
    const remaining = numberIn(read('remaining'));
    if (remaining === undefined) return {};
    const resetIn = millisecondsUntil(read('reset-after') ?? read('reset'), headers);
    return { remaining, limit: numberIn(read('limit')), resetIn };
  });
}

/** The tightest budget that a response names. */
export function quotaIn(headers: Headers): Quota | undefined {
  const [tightest] = [...fromStandardHeader(headers), ...fromSeparateHeaders(headers)]
    // Some servers say -1 for no limit.
    .filter((quota): quota is Quota => quota.remaining !== undefined && quota.remaining >= 0)
    .sort((a, b) => a.remaining - b.remaining || (b.resetIn ?? 0) - (a.resetIn ?? 0));
  return tightest;
}
