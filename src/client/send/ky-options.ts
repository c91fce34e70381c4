import type { Options as KyOptions } from 'ky';
import { timerFor } from '../../common/timers.js';
import type { Call } from '../call.js';
import { isBrowser } from '../environment.js';

/** As few options as will do, because merging them is much of ky's time. */
export function kyOptionsFor({ options, spec, signal }: Call, fetch: KyOptions['fetch']): KyOptions {
  const timeout = timerFor(spec.timeout ?? options.timeout);
  const kyOptions: KyOptions = { timeout, retry: 0, throwHttpErrors: false, fetch };
  if (spec.method !== 'GET') kyOptions.method = spec.method;
  if (signal) kyOptions.signal = signal;
  if (!isBrowser) kyOptions.redirect = 'manual';
  return kyOptions;
}
