import { Module, ValidationPipe } from '@nestjs/common';
import { APP_FILTER, APP_PIPE } from '@nestjs/core';
import { bearer } from 'kyrie';
import { KyrieExceptionFilter, KyrieModule } from 'kyrie/nest';
import { pool } from 'kyrie/node';
import { FabricsModule } from './fabrics/fabrics.module.js';
import { Settings, SettingsModule } from './settings.js';
import { ShipmentsModule } from './shipments/shipments.module.js';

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
        // A refused save throws, so that the filter answers with its field errors.
        throwOnInvalid: true,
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
    // An update may leave attributes out. The model's own `validate` sees the whole record before it is sent.
    {
      provide: APP_PIPE,
      useValue: new ValidationPipe({ transform: true, whitelist: true, skipUndefinedProperties: true }),
    },
    { provide: APP_FILTER, useValue: new KyrieExceptionFilter() },
  ],
})
export class AppModule {}
