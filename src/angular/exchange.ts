import { HttpErrorResponse, HttpEventType } from '@angular/common/http';
import type { HttpEvent, HttpProgressEvent, HttpResponse } from '@angular/common/http';
import { filter, firstValueFrom, fromEvent, takeUntil, tap, type Observable } from 'rxjs';
import type { Call } from '../client/call.js';
import { connectionFailure } from '../client/response/failures.js';
import { quietly } from '../client/observers/observer.js';
import { toResponse } from './response.js';

function report(call: Call, { type, loaded, total = 0 }: HttpProgressEvent): void {
  const { onUploadProgress, onDownloadProgress } = call.spec;
  const listener = type === HttpEventType.UploadProgress ? onUploadProgress : onDownloadProgress;
  const percent = total > 0 ? Math.min(1, loaded / total) : 0;
  quietly(() => listener?.({ percent, transferredBytes: loaded, totalBytes: total }));
}

function responseOrFailure(error: unknown, call: Call): Response {
  // An interceptor's own error reaches the caller as it is, as a middleware's does.
  if (!(error instanceof HttpErrorResponse)) throw error;
  const body: unknown = error.error;
  if (error.status >= 300) return toResponse(error, body, call);
  // The XHR backend gives an event, which says no more than that.
  throw connectionFailure(call, body instanceof Error ? body : new TypeError('the request failed'));
}

/** Subscribes for one response. An abort unsubscribes, and an end without a response is an abort. */
export async function exchange(
  events: Observable<HttpEvent<unknown>>,
  call: Call,
  signal: AbortSignal,
): Promise<Response> {
  signal.throwIfAborted();
  const responses = events.pipe(
    takeUntil(fromEvent(signal, 'abort')),
    tap((event) => 'loaded' in event && report(call, event)),
    filter((event): event is HttpResponse<unknown> => event.type === HttpEventType.Response),
  );
  let answer: HttpResponse<unknown> | undefined;
  try {
    answer = await firstValueFrom(responses, { defaultValue: undefined });
  } catch (error) {
    return responseOrFailure(error, call);
  }
  if (answer) return toResponse(answer, answer.body, call);
  signal.throwIfAborted();
  throw new DOMException(`${call.describe()} → cancelled by an interceptor`, 'AbortError');
}
