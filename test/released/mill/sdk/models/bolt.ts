import { Write } from 'kyrie';

/** The roll that a fabric is sold in. */
export class Bolt {
  @Write() widthCm!: number;
  @Write() lengthM!: number;
}
