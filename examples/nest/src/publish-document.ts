import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';

/** Serves the OpenAPI document at /docs-json. */
export function publishDocument(app: INestApplication): void {
  const config = new DocumentBuilder().setTitle('Shop').setVersion('1').build();
  SwaggerModule.setup('docs', app, () => SwaggerModule.createDocument(app, config), { ui: false });
}
