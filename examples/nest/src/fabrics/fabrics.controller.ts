import {
  BadRequestException,
  Body,
  ClassSerializerInterceptor,
  Controller,
  DefaultValuePipe,
  Delete,
  Get,
  HttpCode,
  Param,
  ParseIntPipe,
  Patch,
  Post,
  Query,
  UseInterceptors,
} from '@nestjs/common';
import { ApiBody, ApiCreatedResponse, ApiOkResponse, ApiQuery } from '@nestjs/swagger';
import { InjectResource } from 'kyrie/nest';
import { schemaOf } from 'kyrie/nest/swagger';
import { Fabric } from './fabric.js';

const schema = schemaOf(Fabric);

// No method handles a failure. KyrieExceptionFilter turns the mill's 404 or 422 into this application's.
@Controller('fabrics')
export class FabricsController {
  constructor(@InjectResource(Fabric) private readonly fabrics: typeof Fabric) {}

  // Records leave their secrets out with this interceptor or without it.
  @Get()
  @UseInterceptors(ClassSerializerInterceptor)
  @ApiQuery({ name: 'page', required: false, type: 'integer' })
  @ApiOkResponse({
    schema: {
      type: 'object',
      required: ['items', 'total'],
      properties: { items: { type: 'array', items: schema }, total: { type: 'integer' } },
    },
  })
  async list(@Query('page', new DefaultValuePipe(1), ParseIntPipe) page: number) {
    if (page < 1) throw new BadRequestException('Pages count from 1');
    const { items, total } = await this.fabrics.all().page(page);
    return { items, total };
  }

  @Get(':id')
  @ApiOkResponse({ schema })
  show(@Param('id', ParseIntPipe) id: number) {
    return this.fabrics.find({ id });
  }

  @Post()
  @ApiBody({ schema: schemaOf(Fabric, { for: 'create' }) })
  @ApiCreatedResponse({ schema })
  async create(@Body() body: Fabric) {
    // `assign` takes only what is writable, so a caller can't choose the id.
    const fabric = new this.fabrics().assign(body);
    await fabric.save();
    return fabric;
  }

  @Patch(':id')
  @ApiBody({ schema: schemaOf(Fabric, { for: 'update' }) })
  @ApiOkResponse({ schema })
  async update(@Param('id', ParseIntPipe) id: number, @Body() body: Fabric) {
    const fabric = await this.fabrics.find({ id });
    await fabric.update(body);
    return fabric;
  }

  @Delete(':id')
  @HttpCode(204)
  async destroy(@Param('id', ParseIntPipe) id: number) {
    await new this.fabrics({ id }).destroy();
  }

  @Post(':id/double')
  @ApiCreatedResponse({ schema })
  async double(@Param('id', ParseIntPipe) id: number) {
    const fabric = await this.fabrics.find({ id });
    fabric.width.amount *= 2;
    await fabric.save();
    return fabric;
  }
}
