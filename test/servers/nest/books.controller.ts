import { Body, Controller, Delete, Get, HttpCode, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiCreatedResponse, ApiOkResponse } from '@nestjs/swagger';
import { BooksService } from './books.service.js';
import { BookEntity, BookPageDto, BookQueryDto, CreateBookDto, UpdateBookDto } from './dto.js';

@Controller('books')
export class BooksController {
  constructor(private readonly books: BooksService) {}

  @Post()
  @ApiCreatedResponse({ type: BookEntity })
  create(@Body() book: CreateBookDto) {
    return this.books.create(book);
  }

  @Get()
  @ApiOkResponse({ type: BookPageDto })
  findAll(@Query() query: BookQueryDto) {
    return this.books.findAll(query);
  }

  @Get(':id')
  @ApiOkResponse({ type: BookEntity })
  findOne(@Param('id') id: string) {
    return this.books.findOne(BigInt(id));
  }

  @Patch(':id')
  @ApiOkResponse({ type: BookEntity })
  update(@Param('id') id: string, @Body() changes: UpdateBookDto) {
    return this.books.update(BigInt(id), changes);
  }

  @Delete(':id')
  @HttpCode(204)
  remove(@Param('id') id: string) {
    this.books.remove(BigInt(id));
  }
}
