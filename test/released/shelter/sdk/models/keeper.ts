import { Read } from 'kyrie';

export class Keeper {
  @Read() readonly id!: number;
  @Read() readonly fullName!: string;
}
