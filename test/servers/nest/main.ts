import 'reflect-metadata';
import { Module, ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { BooksController } from './books.controller.js';
import { BooksService } from './books.service.js';

@Module({ controllers: [BooksController], providers: [BooksService] })
class AppModule {}

const app = await NestFactory.create(AppModule, { logger: ['error'] });
app.useGlobalPipes(new ValidationPipe({ transform: true, whitelist: true, forbidNonWhitelisted: true }));
SwaggerModule.setup(
  'api',
  app,
  SwaggerModule.createDocument(app, new DocumentBuilder().setTitle('Library').build()),
);
await app.listen(0, '127.0.0.1');
console.log(await app.getUrl());
