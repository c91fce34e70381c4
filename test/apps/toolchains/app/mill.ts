import { Model, Patch, Read, Resource, Write } from 'kyrie';
import type { Action, Ref } from 'kyrie';
import { Fabric } from './fabric.js';

@Resource({ keys: 'snake_case' })
export class Mill extends Model<Mill> {
  @Read() readonly id!: number;
  @Read({ type: () => Fabric }) readonly bestSeller?: Ref<Fabric>;
  @Write() town!: string;

  @Patch('/mills/:id') save!: Action;
}
