import {
  constants,
  type ClientHttp2Session,
  type ClientHttp2Stream,
  type OutgoingHttpHeaders,
} from 'node:http2';
import { Readable } from 'node:stream';
import { errors, type Dispatcher } from 'undici/index.js';

const connectionHeader = /^(connection|keep-alive|proxy-connection|transfer-encoding|upgrade)$/;
const mostRefusals = 3;

/** The connection that a request is sent on. */
interface Carrier {
  readonly session: ClientHttp2Session;
  /** The last stream that the server will act on, once it has said that it takes no more. */
  readonly lastAcceptedId: number | undefined;
}

function headersOf({ method, path, headers, body }: Dispatcher.DispatchOptions): OutgoingHttpHeaders {
  const fields: OutgoingHttpHeaders = { ':method': method, ':path': path };
  // The pool gives names and values in turn.
  const list = headers as string[];
  for (let index = 0; index < list.length; index += 2) {
    const name = list[index] ?? '';
    if (!connectionHeader.test(name)) fields[name === 'host' ? ':authority' : name] = list[index + 1];
  }
  if (typeof body === 'string') fields['content-length'] = Buffer.byteLength(body);
  else if (body instanceof Blob) fields['content-length'] = body.size;
  else if (!body && /^(POST|PUT|PATCH)$/.test(method)) fields['content-length'] = 0;
  return fields;
}

/** Node ends a stream alike whether it was whole or was reset. Only a reset one is closed before its end is pushed. */
function watchWholeness(stream: ClientHttp2Stream): () => boolean {
  const push = stream.push.bind(stream);
  let isWhole: boolean | undefined;
  stream.push = (chunk: unknown) => {
    if (chunk === null) isWhole ??= !stream.closed;
    return push(chunk);
  };
  return () => isWhole === true;
}

/** One request on an HTTP/2 connection, reported to its handler as undici would. */
export class Http2Request implements Dispatcher.DispatchController {
  paused = false;
  reason: Error | null = null;
  isAnswered = false;
  private isOver = false;
  private refusals = 0;
  private stream: ClientHttp2Stream | undefined;

  constructor(
    readonly options: Dispatcher.DispatchOptions,
    readonly handler: Dispatcher.DispatchHandler,
    private readonly readTimeout: number,
    private readonly sendAgain: (request: Http2Request) => void,
  ) {}

  get aborted(): boolean {
    return this.reason !== null;
  }

  abort(reason: Error): void {
    if (this.isOver) return;
    this.isOver = true;
    this.reason = reason;
    this.stream?.close(constants.NGHTTP2_CANCEL);
    // Unread data would keep the stream open.
    this.stream?.destroy();
    if (this.options.body instanceof Readable) this.options.body.destroy();
    this.handler.onResponseError?.(this, reason);
  }

  pause(): void {
    this.paused = true;
    this.stream?.pause();
  }

  resume(): void {
    if (!this.paused) return;
    this.paused = false;
    this.stream?.resume().setTimeout(this.readTimeout);
  }

  /** Gives the stream, unless the request was aborted while it waited or can't be sent. */
  send(carrier: Carrier): ClientHttp2Stream | undefined {
    this.handler.onRequestStart?.(this, undefined);
    if (this.isOver) return undefined;
    try {
      this.stream = carrier.session.request(headersOf(this.options), { endStream: !this.options.body });
      this.listen(this.stream, carrier);
      this.write(this.stream);
    } catch (error) {
      this.abort(error as Error); // Node throws only errors here.
    }
    return this.stream;
  }

  private write(stream: ClientHttp2Stream): void {
    const body: unknown = this.options.body;
    if (!body) return;
    if (typeof body === 'string') return void stream.end(body);
    // Any other body is a stream of Node's.
    const chunks = body instanceof Blob ? body.stream() : (body as AsyncIterable<Uint8Array>);
    const source = Readable.from(chunks, { objectMode: false }).on('error', (error) => this.abort(error));
    source.pipe(stream.on('close', () => source.destroy()));
  }

  /** A server that retires a connection refuses the requests that cross its notice, and has not acted on them. */
  private mayRepeat({ rstCode, id = Infinity }: ClientHttp2Stream, { lastAcceptedId }: Carrier): boolean {
    const body: unknown = this.options.body;
    if (this.isAnswered || (body && typeof body !== 'string' && !(body instanceof Blob))) return false;
    const crossedNotice = lastAcceptedId !== undefined && id > lastAcceptedId;
    // Where the server took other requests first, this one's turn will come. Otherwise it might never.
    if (crossedNotice && lastAcceptedId > 0) return true;
    return (crossedNotice || rstCode === constants.NGHTTP2_REFUSED_STREAM) && ++this.refusals <= mostRefusals;
  }

  private listen(stream: ClientHttp2Stream, carrier: Carrier): void {
    const { handler } = this;
    const isWhole = watchWholeness(stream);
    let failure: Error | undefined;
    stream.on('error', (error: Error) => (failure = error));
    stream.on('close', () => {
      if (this.isOver) return;
      if (this.mayRepeat(stream, carrier)) this.sendAgain(this);
      else this.abort(failure ?? new Error('the HTTP/2 stream ended before the response was whole'));
    });
    stream.on('response', ({ ':status': status = 0, ...headers }) => {
      this.isAnswered = true;
      if (!this.isOver) handler.onResponseStart?.(this, status, headers, '');
      // Only now, because Node announces a response a tick late, and flowing data would overtake it.
      stream.on('data', (chunk: Buffer) => {
        if (!this.isOver) handler.onResponseData?.(this, chunk);
      });
    });
    stream.on('end', () => {
      if (this.isOver) return;
      if (!this.isAnswered || !isWhole()) return void stream.destroy();
      this.isOver = true;
      // A server may answer before it has the whole body.
      if (!stream.writableFinished) stream.destroy();
      handler.onResponseEnd?.(this, {});
    });
    stream.setTimeout(this.readTimeout);
    stream.on('timeout', () => {
      if (!this.paused) this.abort(new errors.BodyTimeoutError());
    });
  }
}
