import { HttpErrorResponse, HttpEventType } from '@angular/common/http';
import type { HttpEvent, HttpProgressEvent, HttpResponse } from '@angular/common/http';
import { filter, firstValueFrom, fromEvent, takeUntil, tap, type Observable } from 'rxjs';
import type { SendContext } from '../client/transport/adapter.js';
import { quietly } from '../client/observers/observer.js';
import { toResponse } from './response.js';

function report(context: SendContext, { type, loaded, total = 0 }: HttpProgressEvent): void {
  const { onUploadProgress, onDownloadProgress } = context;
  const listener = type === HttpEventType.UploadProgress ? onUploadProgress : onDownloadProgress;
  const percent = total > 0 ? Math.min(1, loaded / total) : 0;
  quietly(() => listener?.({ percent, transferredBytes: loaded, totalBytes: total }));
}

/** NG02825. A production build keeps only its code. Asking again would give the same. */
const isOverAngularsLimit = (error: unknown): boolean =>
  error instanceof Error && Math.abs(Number(Reflect.get(error, 'code'))) === 2825;

function responseOrFailure(error: unknown, context: SendContext): Response {
  // An interceptor's own error reaches the caller as it is, as a middleware's does.
  if (!(error instanceof HttpErrorResponse)) throw error;
  const body: unknown = error.error;
  if (error.status >= 300) return toResponse(error, body, context);
  if (isOverAngularsLimit(body)) {
    throw context.finalFailure(
      "the response is over Angular's size limit for server rendering, 1 MiB unless " +
        'provideServerRendering({ maxResponseBodySize }) raises it',
    );
  }
  // The XHR backend gives an event, which says no more than that.
  throw context.connectionFailure(body instanceof Error ? body : new TypeError('the request failed'));
}

/** Subscribes for one response. An abort unsubscribes, and an end without a response is an abort. */
export async function exchange(
  events: Observable<HttpEvent<unknown>>,
  context: SendContext,
  signal: AbortSignal,
): Promise<Response> {
  signal.throwIfAborted();
  const responses = events.pipe(
    takeUntil(fromEvent(signal, 'abort')),
    tap((event) => 'loaded' in event && report(context, event)),
    filter((event): event is HttpResponse<unknown> => event.type === HttpEventType.Response),
  );
  let answer: HttpResponse<unknown> | undefined;
  try {
    answer = await firstValueFrom(responses, { defaultValue: undefined });
  } catch (error) {
    return responseOrFailure(error, context);
  }
  if (answer) return toResponse(answer, answer.body, context);
  signal.throwIfAborted();
  throw new DOMException(`${context.describe()} → cancelled by an interceptor`, 'AbortError');
}
