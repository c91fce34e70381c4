import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  Param,
  ParseIntPipe,
  Post,
  UnprocessableEntityException,
  UseInterceptors,
} from '@nestjs/common';
import { InjectResource } from 'kyrie/nest';
import { CreateFabricDto } from './fabric.dto.js';
import { Fabric } from './fabric.js';

@Controller('fabrics')
export class FabricsController {
  constructor(@InjectResource(Fabric) private readonly fabrics: typeof Fabric) {}

  // Records leave their secrets out with this interceptor or without it.
  @Get()
  @UseInterceptors(ClassSerializerInterceptor)
  list() {
    return this.fabrics.all();
  }

  @Get(':id')
  show(@Param('id', ParseIntPipe) id: number) {
    return this.fabrics.find({ id });
  }

  @Post()
  async create(@Body() attributes: CreateFabricDto) {
    const fabric = new this.fabrics(attributes);
    if (await fabric.create()) return fabric;
    throw new UnprocessableEntityException({ errors: fabric.errors });
  }

  @Post(':id/double')
  async double(@Param('id', ParseIntPipe) id: number) {
    const fabric = await this.fabrics.find({ id });
    fabric.width.amount *= 2;
    if (await fabric.save()) return fabric;
    throw new UnprocessableEntityException({ errors: fabric.errors });
  }
}
