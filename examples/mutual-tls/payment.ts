import { Get, linkHeader, Model, Post, Read, Resource, Write, type Action, type Paged } from 'kyrie';

@Resource({ keys: 'snake_case' })
export class Payment extends Model<Payment> {
  @Read() readonly id!: number;
  @Write() payee!: string;
  @Write() amountCents!: number;
  @Write({ secret: true }) cardNumber!: string;

  @Get('/payments', { paginate: linkHeader() }) static all: Paged<Payment>;
  @Post('/payments') create!: Action;
}
