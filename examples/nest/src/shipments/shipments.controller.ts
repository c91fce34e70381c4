import { Controller, Get, Headers, UnauthorizedException } from '@nestjs/common';
import { ApiOkResponse } from '@nestjs/swagger';
import { bearer, type Client } from 'kyrie';
import { InjectClient } from 'kyrie/nest';
import { schemaOf } from 'kyrie/nest/swagger';
import { Shipment } from './shipment.js';

@Controller('shipments')
export class ShipmentsController {
  constructor(@InjectClient('carrier') private readonly carrier: Client) {}

  /** Each tenant has its own account with the carrier. They share the pool and the log, and nothing else. */
  @Get()
  @ApiOkResponse({ schema: { type: 'array', items: schemaOf(Shipment) } })
  list(@Headers('x-carrier-token') token?: string) {
    if (!token) throw new UnauthorizedException('Send X-Carrier-Token');
    return Shipment.using(this.carrier.extend({ auth: bearer(token) })).all();
  }
}
