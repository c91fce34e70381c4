import { BadGatewayException, Catch, NotFoundException, type ArgumentsHost } from '@nestjs/common';
import { BaseExceptionFilter } from '@nestjs/core';
import { HttpError, NetworkError, NotFoundError, TimeoutError } from 'kyrie';

/** Another API's failure is not this one's: its 401, for one, is no fault of the caller's. */
@Catch(HttpError, NetworkError, TimeoutError)
export class UpstreamFilter extends BaseExceptionFilter {
  override catch(error: Error, host: ArgumentsHost) {
    super.catch(error instanceof NotFoundError ? new NotFoundException() : new BadGatewayException(), host);
  }
}
