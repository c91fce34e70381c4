import type { IncomingHttpHeaders } from 'node:http';
import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers';
import { types } from 'node:util';
import type { Dispatcher } from 'undici';
import { bufferedBody, type BufferedResponse } from '../client/transport/adapter.js';
import { decodersFor, decompress } from './decompress.js';
import { collect, toResponse, toWebStream, type Head } from './incoming.js';

type Controller = Dispatcher.DispatchController;

export interface ExchangeOwner {
  /** The exchanges that still hold or await a connection. */
  readonly active: Set<Exchange>;
  /** Called whenever the last of them ends. */
  onIdle?: () => void;
  explain(error: Error): Error;
}

const bodiless = [204, 205, 304];

/** One request's handler for undici. With a `limit` it buffers the body, and without one it streams it. */
export class Exchange implements Dispatcher.DispatchHandler {
  readonly response: Promise<BufferedResponse>;
  private resolve!: (response: BufferedResponse) => void;
  private reject!: (reason: unknown) => void;
  private controller: Controller | undefined;
  private head: Head | undefined;
  private failure: Error | undefined;
  private size = 0;
  /** The body goes to `stream` if there is one, and to `chunks` otherwise. */
  private stream: Readable | undefined;
  /** Stops the decompression, which can go on long after a small body has arrived. */
  private decoding: AbortController | undefined;
  private readonly chunks: Uint8Array[] = [];

  constructor(
    // Held to the end, because a collected request's signal no longer follows the caller's.
    private readonly request: Request,
    private readonly signal: AbortSignal,
    private readonly limit: number | undefined,
    private readonly owner: ExchangeOwner,
  ) {
    this.response = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
    owner.active.add(this);
    signal.addEventListener('abort', this);
  }

  get isAbandoned(): boolean {
    return this.failure !== undefined;
  }

  handleEvent(): void {
    this.stop(this.signal.reason);
  }

  /** Fails whatever is still awaited, and gives up the connection. */
  stop(reason: unknown): void {
    // Under Jest, the errors of Node's own modules are no instances of the test's `Error`.
    const failure =
      reason instanceof Error || types.isNativeError(reason)
        ? reason
        : new Error('The request was aborted', { cause: reason });
    this.reject(reason);
    this.stream?.destroy(failure);
    this.decoding?.abort(failure);
    this.unlisten();
    if (!this.release()) return;
    this.failure = failure;
    this.controller?.abort(failure);
  }

  onRequestStart(controller: Controller): void {
    this.controller = controller;
    // An abort may come while the request waits for a connection.
    if (this.failure) controller.abort(this.failure);
  }

  onResponseStart(_: Controller, status: number, headers: IncomingHttpHeaders, statusText = ''): void {
    if (status < 200) return;
    const head = (this.head = { status, statusText, headers });
    if (!this.hasBody(head) || (this.limit !== undefined && !headers['content-encoding'])) return;
    try {
      this.startStream(head);
    } catch (error) {
      this.stop(error);
    }
  }

  onResponseData(controller: Controller, chunk: Buffer): void {
    if (chunk.length === 0) return;
    this.size += chunk.length;
    if (!this.stream) this.chunks.push(chunk);
    else if (!this.stream.push(chunk)) controller.pause();
    if (this.stream || this.size <= (this.limit ?? 0)) return;
    this.deliver(this.chunks);
    this.stop(new Error('The body is too large'));
  }

  onResponseEnd(): void {
    if (!this.decoding) this.unlisten();
    this.release();
    // undici frees the connection in an immediate of its own. A call made before that would open another.
    process.nextTick(setImmediate, () => (this.stream ? this.stream.push(null) : this.deliver(this.chunks)));
  }

  onResponseError(_: Controller, error: Error): void {
    if (this.release()) this.stop(this.owner.explain(error));
  }

  private hasBody({ status }: Head): boolean {
    return this.request.method !== 'HEAD' && !bodiless.includes(status);
  }

  private startStream(head: Head): void {
    const decoders = decodersFor(head.headers['content-encoding']?.toString() ?? null);
    const stream = (this.stream = new Readable({ read: () => this.controller?.resume() }));
    // The failure reaches whoever reads the body, and must not end the process if nobody does.
    stream.on('error', () => undefined);
    if (decoders.length > 0) this.decoding = new AbortController();
    const body = this.decoding ? decompress(stream, decoders, this.decoding.signal) : stream;
    const stop = (reason: unknown): void => this.stop(reason);
    if (this.limit === undefined) {
      this.resolve(
        toResponse(
          head,
          toWebStream(body, stop, () => this.unlisten()),
        ),
      );
      return;
    }
    collect(body, this.limit)
      .then((chunks) => this.deliver(chunks))
      .then(stop, stop);
  }

  private deliver(chunks: Uint8Array[]): void {
    try {
      if (!this.head) throw new Error('the connection closed before a response');
      const response: BufferedResponse = toResponse(this.head, null);
      response[bufferedBody] = Buffer.concat(chunks);
      this.resolve(response);
    } catch (error) {
      this.reject(error);
    }
  }

  private unlisten(): void {
    this.signal.removeEventListener('abort', this);
  }

  /** Whether this call was the one that ended the exchange. */
  private release(): boolean {
    const { active, onIdle } = this.owner;
    const wasActive = active.delete(this);
    if (active.size === 0) onIdle?.();
    return wasActive;
  }
}
