import { connect, type ClientHttp2Session, type Settings } from 'node:http2';
import type { Socket } from 'node:net';
import type { Limits } from '../pool-options.js';
import type { Http2Request } from './request.js';

// The protocol's 64 kB would allow a download only that much for each round trip.
const streamWindow = 2 ** 20;
const connectionWindow = 2 ** 24;
const pingTimeout = 1000;

/** An HTTP/2 connection under the pool's limits. */
export class Http2Connection {
  readonly session: ClientHttp2Session;
  lastAcceptedId: number | undefined;
  /** One, until the server has said how many it takes at once. */
  private mostStreams = 1;
  private running = 0;
  private served = 0;
  private isDeaf = false;
  private idleTimer: NodeJS.Timeout | undefined;
  private pingTimer: NodeJS.Timeout | undefined;

  constructor(
    origin: URL,
    socket: Socket,
    private readonly limits: Limits,
    /** Called when it may have room again, or has stopped taking requests. */
    private readonly onChange: () => void,
  ) {
    const settings = { enablePush: false, initialWindowSize: streamWindow };
    // In megabytes. Node's own 10 would refuse requests while a large body is being written.
    const session = connect(origin, { createConnection: () => socket, settings, maxSessionMemory: 4096 });
    this.session = session;
    // Each stream reports the failure itself.
    session.on('error', () => undefined);
    session.once('connect', () => session.destroyed || session.setLocalWindowSize(connectionWindow));
    session.once('close', () => [this.idleTimer, this.pingTimer].forEach(clearTimeout));
    session.on('remoteSettings', ({ maxConcurrentStreams = Infinity }: Settings) => {
      this.mostStreams = maxConcurrentStreams;
      onChange();
    });
    session.on('goaway', (_, lastStreamId: number) => {
      this.lastAcceptedId = lastStreamId;
      onChange();
    });
    this.rest();
  }

  get hasRoom(): boolean {
    return this.running < this.mostStreams;
  }

  /** False once either side has said that it takes no more. The streams under way may still finish. */
  get isOpen(): boolean {
    const { session, served, limits } = this;
    const isRetired = this.isDeaf || this.lastAcceptedId !== undefined;
    return !isRetired && !session.closed && !session.destroyed && served < (limits.maxRequests || Infinity);
  }

  send(request: Http2Request): void {
    const stream = request.send(this);
    if (!stream) return;
    clearTimeout(this.idleTimer);
    this.session.ref();
    this.running++;
    this.served++;
    stream.once('close', () => {
      if (--this.running === 0) this.rest();
      if (!request.isAnswered) this.checkAlive();
      this.onChange();
    });
  }

  private rest(): void {
    const { session } = this;
    if (session.destroyed) return;
    session.unref();
    this.idleTimer = setTimeout(() => session.destroy(), this.isOpen ? this.limits.idleTimeout : 0).unref();
  }

  /** A connection that died unnoticed would swallow every later request, retries included. */
  private checkAlive(): void {
    const { session } = this;
    if (this.pingTimer || !this.isOpen) return;
    const retire = (): void => {
      this.isDeaf = true;
      if (this.running === 0) session.destroy();
      this.onChange();
    };
    this.pingTimer = setTimeout(retire, pingTimeout).unref();
    session.ping(() => {
      clearTimeout(this.pingTimer);
      this.pingTimer = undefined;
    });
  }
}
