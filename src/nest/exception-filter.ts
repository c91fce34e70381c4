import type { ServerResponse } from 'node:http';
import { Catch, Logger, type ArgumentsHost, type ExceptionFilter, HttpException } from '@nestjs/common';
import { throwError } from 'rxjs';
import { describe } from '../common/describe.js';
import { DefinitionError, KyrieError, ParamError } from '../common/errors.js';
import { answerFor, type FailureAnswer } from './failure-answer.js';

export interface KyrieExceptionFilterOptions {
  /** The upstream's statuses that reach the caller. Default: 404, 409, 422 and 429. */
  pass?: readonly number[] | undefined;
}

/** For `@Catch`, which tests by `instanceof`. The application's own mistakes stay Nest's to report. */
abstract class UpstreamFailure extends KyrieError {
  static override [Symbol.hasInstance](error: unknown): boolean {
    return error instanceof KyrieError && !(error instanceof DefinitionError || error instanceof ParamError);
  }
}

/** What Express's response and Fastify's reply have in common, or Node's own response in Fastify's middleware. */
type Reply =
  | ServerResponse
  | {
      readonly raw?: ServerResponse;
      status(code: number): unknown;
      header(name: string, value: string): unknown;
      send(body: string): unknown;
    };

function send(reply: Reply, { body, retryAfter }: FailureAnswer): void {
  const raw = ('raw' in reply ? reply.raw : reply) as ServerResponse; // Express's response is Node's.
  // Too late for a status. Ending in good order would pass half a body off as a whole one.
  if (raw.headersSent) return void raw.destroy();
  const headers = {
    'content-type': 'application/json; charset=utf-8',
    ...(retryAfter !== undefined && { 'retry-after': String(retryAfter) }),
  };
  if (!('send' in reply)) return void reply.writeHead(body.statusCode, headers).end(JSON.stringify(body));
  reply.status(body.statusCode);
  for (const [name, value] of Object.entries(headers)) reply.header(name, value);
  reply.send(JSON.stringify(body));
}

function checkedStatuses(pass: unknown): readonly number[] {
  const isFailure = (status: unknown): status is number =>
    typeof status === 'number' && Number.isInteger(status) && status >= 400 && status <= 599;
  if (Array.isArray(pass) && pass.every(isFailure)) return [...pass];
  const found: unknown = Array.isArray(pass) ? pass.find((status) => !isFailure(status)) : pass;
  throw new DefinitionError(
    `KyrieExceptionFilter's pass takes a list of statuses from 400 to 599, not ${describe(found)}`,
  );
}

/**
 * Answers for a failed call to another API: with its status where that is in `pass`, with 504 for a timeout, and
 * otherwise with a logged 502. The upstream's URL and body stay private.
 */
@Catch(UpstreamFailure)
export class KyrieExceptionFilter implements ExceptionFilter<KyrieError> {
  private readonly logger = new Logger('KyrieExceptionFilter');
  private readonly pass: readonly number[];

  constructor({ pass = [404, 409, 422, 429] }: KyrieExceptionFilterOptions = {}) {
    this.pass = checkedStatuses(pass);
  }

  catch(error: KyrieError, host: ArgumentsHost): unknown {
    const answer = answerFor(error, this.pass);
    const { body } = answer;
    if (body.statusCode >= 500) this.logger.error(error.message, error.stack);
    switch (host.getType<string>()) {
      case 'http':
        send(host.switchToHttp().getResponse<Reply>(), answer);
        return undefined;
      case 'rpc':
        return throwError(() => body);
      case 'ws':
        return host
          .switchToWs()
          .getClient<{ emit(event: string, data: unknown): unknown }>()
          .emit('exception', body);
      default:
        // GraphQL reports what a filter throws.
        throw new HttpException(body, body.statusCode);
    }
  }
}
