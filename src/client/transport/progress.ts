import ky from 'ky';
import type { Next } from '../middleware.js';
import { quietly } from '../observers/observer.js';
import type { CallOptions } from '../options.js';
import { sourceOf } from '../request/request-copy.js';

function reporting(listener: CallOptions['onUploadProgress']): CallOptions['onUploadProgress'] {
  return listener && ((progress) => quietly(() => listener(progress)));
}

/** Sends a request, and has ky count the bytes each way. */
export function sendWithProgress(request: Request, options: CallOptions, send: Next): Promise<Response> {
  const source = sourceOf(request);
  const body = typeof source === 'string' ? new Blob([source]) : source;
  // Counting turns the body into a stream, and some servers refuse one that has no length.
  if (options.onUploadProgress && body instanceof Blob)
    request.headers.set('content-length', String(body.size));
  return ky(request, {
    retry: 0,
    timeout: false,
    throwHttpErrors: false,
    onUploadProgress: reporting(options.onUploadProgress),
    onDownloadProgress: reporting(options.onDownloadProgress),
    fetch: (counted) => send(counted),
  });
}
