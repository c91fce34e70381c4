/** The wait that a `Retry-After` header asks for, in milliseconds. */
export function retryAfterOf(headers: Headers): number | undefined {
  const value = headers.get('retry-after')?.trim() ?? '';
  if (/^\d+(\.\d+)?$/.test(value)) return Math.ceil(Number(value) * 1000);
  // The oldest HTTP date format names no zone, and means GMT.
  const until = /^[a-z]{3}/i.test(value) ? Date.parse(value.replace(/(:\d\d \d{4})$/, '$1 GMT')) : NaN;
  // The server's clock may differ from ours.
  const now = Date.parse(headers.get('date') ?? '') || Date.now();
  return Number.isNaN(until) ? undefined : Math.max(0, until - now);
}
