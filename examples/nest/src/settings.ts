import { Injectable, Module } from '@nestjs/common';

@Injectable()
export class Settings {
  readonly millUrl = process.env.MILL_URL;
  readonly millToken = process.env.MILL_TOKEN ?? '';
  readonly carrierUrl = process.env.CARRIER_URL;
}

@Module({ providers: [Settings], exports: [Settings] })
export class SettingsModule {}
