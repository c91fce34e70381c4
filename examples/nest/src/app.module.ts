import { Module, ValidationPipe } from '@nestjs/common';
import { APP_FILTER, APP_PIPE } from '@nestjs/core';
import { bearer } from 'kyrie';
import { KyrieModule } from 'kyrie/nest';
import { pool } from 'kyrie/node';
import { FabricsModule } from './fabrics/fabrics.module.js';
import { Settings, SettingsModule } from './settings.js';
import { ShipmentsModule } from './shipments/shipments.module.js';
import { UpstreamFilter } from './upstream.filter.js';

@Module({
  imports: [
    KyrieModule.forRootAsync({
      imports: [SettingsModule],
      inject: [Settings],
      useFactory: ({ millUrl, millToken }: Settings) => ({
        baseUrl: millUrl,
        auth: bearer(millToken),
        fetch: pool({ connections: 10 }),
        log: true,
      }),
    }),
    // No credential here, so a call that forgets its tenant is refused rather than made as someone else.
    KyrieModule.forRootAsync({
      name: 'carrier',
      imports: [SettingsModule],
      inject: [Settings],
      useFactory: ({ carrierUrl }: Settings) => ({ baseUrl: carrierUrl, fetch: pool(), log: true }),
    }),
    FabricsModule,
    ShipmentsModule,
  ],
  providers: [
    { provide: APP_PIPE, useValue: new ValidationPipe({ transform: true, whitelist: true }) },
    { provide: APP_FILTER, useClass: UpstreamFilter },
  ],
})
export class AppModule {}
