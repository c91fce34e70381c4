import { Get, Model, Read, Resource, type Action, type Many, type One } from 'kyrie';

@Resource({ keys: 'snake_case' })
export class VisitRepresentation extends Model<VisitRepresentation> {
  @Read() readonly id!: string;
  @Read({ type: () => Date }) readonly startsAt!: Date;

  @Get('/visits/:id') static find: One<VisitRepresentation, { id: string }>;
  @Get('/visits') static all: Many<VisitRepresentation, { first?: number; max?: number }>;

  @Get('/visits/:id') reload!: Action;
}
