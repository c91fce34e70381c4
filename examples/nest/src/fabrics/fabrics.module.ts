import { Module } from '@nestjs/common';
import { KyrieModule } from 'kyrie/nest';
import { Fabric } from './fabric.js';
import { FabricsController } from './fabrics.controller.js';

@Module({ imports: [KyrieModule.forFeature([Fabric])], controllers: [FabricsController] })
export class FabricsModule {}
