import { Logger } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { AppModule } from './app.module.js';
import { startFakeApis } from './fake-apis.js';
import { publishDocument } from './publish-document.js';

async function main() {
  const { millUrl, millToken, carrierUrl } = (await startFakeApis()).settings;
  Object.assign(process.env, { MILL_URL: millUrl, MILL_TOKEN: millToken, CARRIER_URL: carrierUrl });

  const app = await NestFactory.create(AppModule);
  publishDocument(app);
  app.enableShutdownHooks();
  await app.listen(process.env.PORT ?? 3000, '127.0.0.1');
  Logger.log(`Try ${await app.getUrl()}/fabrics/1`, 'Example');
}

void main();
