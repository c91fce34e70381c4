import { Get, Model, Read, Resource, type Many } from 'kyrie';

@Resource()
export class Shipment extends Model<Shipment> {
  @Read() readonly id!: number;
  @Read() readonly recipient!: string;

  @Get('/shipments') static all: Many<Shipment>;
}
