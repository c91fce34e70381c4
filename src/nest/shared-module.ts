import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { Inject, Module, type NestModule } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { DefinitionError } from '../common/errors.js';
import { withRequestId } from '../node/request-id.js';
import { CallsUnderWay } from './calls-under-way.js';

/** Of two clients with one name Nest would inject either, and calls would go to the wrong API. */
export class ClientNames {
  private readonly taken = new Set<string>();

  claim(name: string): string {
    if (this.taken.has(name)) {
      throw new DefinitionError(`Two clients are named '${name}'. Give each forRoot() a name of its own.`);
    }
    this.taken.add(name);
    return name;
  }
}

function carryRequestId({ headers }: IncomingMessage, _: unknown, next: () => void): void {
  const id = headers['x-request-id'];
  // Anyone can send this header, and one that another server refuses would fail every outgoing call.
  withRequestId(typeof id === 'string' && /^[ -~]{1,200}$/.test(id) ? id : randomUUID(), next);
}

/** What an application has once, however many clients it has. */
@Module({ providers: [ClientNames, CallsUnderWay], exports: [ClientNames, CallsUnderWay] })
export class KyrieSharedModule implements NestModule {
  constructor(@Inject(HttpAdapterHost) private readonly host: HttpAdapterHost) {}

  configure(): void {
    // On the adapter itself, because no route pattern covers every path under each adapter and global prefix.
    this.host.httpAdapter.use(carryRequestId);
  }
}
