import type { Socket } from 'node:net';
import { TLSSocket } from 'node:tls';
import type { Dispatcher } from 'undici';
import type { Limits } from '../pool-options.js';
import { Http2Connection } from './connection.js';
import { Http2Request } from './request.js';

export interface Http2Owner {
  readonly limits: Limits;
  /** Opens a connection that offers both protocols. */
  connect(): Promise<Socket>;
  /** Takes over, with this connection, for a server that chose HTTP/1.1. */
  fallBack(socket: Socket): Pick<Dispatcher, 'dispatch'>;
  onUnused(): void;
}

/**
 * Sends an origin's requests over one HTTP/2 connection. undici 7 has a client for that, but it drops the requests
 * under way when a server retires a connection, and heeds neither `idleTimeout` nor `maxRequests`.
 */
export class Http2Origin {
  private readonly connections = new Set<Http2Connection>();
  private current: Http2Connection | undefined;
  /** Node has a queue too, but there the `readTimeout` would run, and a retired connection would fail all of it. */
  private readonly waiting: Http2Request[] = [];
  private http1: Pick<Dispatcher, 'dispatch'> | undefined;
  private isOpening = false;
  private isDestroyed = false;

  constructor(
    private readonly origin: URL,
    private readonly owner: Http2Owner,
  ) {}

  dispatch(options: Dispatcher.DispatchOptions, handler: Dispatcher.DispatchHandler): boolean {
    this.waiting.push(new Http2Request(options, handler, this.owner.limits.readTimeout, this.sendAgain));
    this.sendWaiting();
    return true;
  }

  destroy(): void {
    this.isDestroyed = true;
    for (const { session } of this.connections) session.destroy();
  }

  private readonly sendAgain = (request: Http2Request): void => {
    if (this.http1) this.http1.dispatch(request.options, request.handler);
    else this.waiting.unshift(request);
    this.sendWaiting();
  };

  private readonly sendWaiting = (): void => {
    const { current, waiting } = this;
    while (current?.isOpen && current.hasRoom) {
      const request = waiting.shift();
      if (!request) return;
      current.send(request);
    }
    if (waiting.length > 0 && !current?.isOpen && !this.isOpening && !this.isDestroyed) void this.open();
  };

  private async open(): Promise<void> {
    this.isOpening = true;
    try {
      const socket = await this.owner.connect();
      this.isOpening = false;
      if (this.isDestroyed) return void socket.destroy();
      if (socket instanceof TLSSocket && socket.alpnProtocol === 'h2') {
        this.adopt(socket);
        this.sendWaiting();
      } else {
        const http1 = (this.http1 = this.owner.fallBack(socket));
        for (const { options, handler } of this.waiting.splice(0)) http1.dispatch(options, handler);
      }
    } catch (error) {
      this.isOpening = false;
      for (const request of this.waiting.splice(0)) request.abort(error as Error);
      this.reportIfUnused();
    }
  }

  private adopt(socket: Socket): void {
    const connection = (this.current = new Http2Connection(
      this.origin,
      socket,
      this.owner.limits,
      this.sendWaiting,
    ));
    this.connections.add(connection);
    connection.session.once('close', () => {
      this.connections.delete(connection);
      this.sendWaiting();
      this.reportIfUnused();
    });
  }

  private reportIfUnused(): void {
    if (this.connections.size === 0 && this.waiting.length === 0) this.owner.onUnused();
  }
}
