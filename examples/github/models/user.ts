import { Read } from 'kyrie';

/** A value inside other records. It has no endpoints, so it needn't be a model. */
export class User {
  @Read() readonly id!: number;
  @Read() readonly login!: string;
  @Read() readonly htmlUrl!: string;
}
