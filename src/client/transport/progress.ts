import ky, { isNetworkError } from 'ky';
import { attempt } from '../../common/attempt.js';
import { isBrowser } from '../environment.js';
import type { Next } from '../middleware.js';
import { quietly } from '../observers/observer.js';
import type { CallOptions, Progress } from '../options.js';
import { copyRequest, sourceOf } from '../request/request-copy.js';
import { isOrdinary, responseWith } from '../response/rebuild.js';

/** A user's listener may be async, and its rejection must be caught. */
type Listener = ((progress: Progress) => unknown) | undefined;

const harmless = (listener: Listener): Listener =>
  listener && ((progress) => quietly(() => listener(progress)));

/** Has ky count the bytes each way. */
async function sendCounted(
  request: Request,
  send: Next,
  onUpload: Listener,
  onDownload: Listener,
): Promise<Response> {
  let odd = undefined as Response | undefined;
  const response = await ky(request, {
    retry: 0,
    timeout: false,
    throwHttpErrors: false,
    onUploadProgress: harmless(onUpload),
    onDownloadProgress: harmless(onDownload),
    async fetch(counted) {
      const received = await send(counted);
      // ky rebuilds the response, which would throw.
      return isOrdinary(received) ? received : new Response((odd = received).body, { headers: odd.headers });
    },
  });
  return odd ? responseWith(response.body, odd) : response;
}

/** A browser that can stream a request refuses to build one without the `duplex` option. */
function browserStreams({ url, keepalive, mode }: Request): boolean {
  const build = (): Request => new Request(url, { method: 'POST', body: new ReadableStream() });
  return isBrowser && !keepalive && mode !== 'no-cors' && !attempt(build);
}

/** Sends a request, and reports its progress as far as the runtime can. */
export async function sendWithProgress(
  request: Request,
  options: CallOptions,
  send: Next,
): Promise<Response> {
  const { onDownloadProgress } = options;
  const onUploadProgress: Listener = options.onUploadProgress;
  const source = sourceOf(request);
  const body = typeof source === 'string' ? new Blob([source]) : source;
  if (!onUploadProgress || !(body instanceof Blob))
    return sendCounted(request, send, onUploadProgress, onDownloadProgress);
  // Counting turns the body into a stream. Chromium sends a stream only over HTTP/2 or later, which needs HTTPS.
  const sendPlain = (): Promise<Response> =>
    sendCounted(copyRequest(request), send, undefined, onDownloadProgress);
  if (isBrowser && request.url.startsWith('http:')) return sendPlain();
  // Some servers refuse a stream that has no length.
  request.headers.set('content-length', String(body.size));
  let hasStarted = false as boolean;
  const onUpload = (progress: Progress): unknown => {
    hasStarted = true;
    return onUploadProgress(progress);
  };
  try {
    return await sendCounted(request, send, onUpload, onDownloadProgress);
  } catch (error) {
    // Chromium fails before it reads the body, so the server has seen none of it.
    if (!hasStarted && isNetworkError(error) && browserStreams(request)) return sendPlain();
    throw error;
  }
}
