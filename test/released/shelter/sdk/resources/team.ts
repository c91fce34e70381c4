import {
  Get,
  Model,
  Param,
  Patch,
  Read,
  Resource,
  Write,
  linkHeader,
  type Action,
  type One,
  type Paged,
} from 'kyrie';
import { Keeper } from '../models/keeper.js';

@Resource({ id: 'slug', keys: 'snake_case' })
export class Team extends Model<Team> {
  @Param() readonly shelter!: string;

  @Read() readonly slug!: string;
  @Write() displayName!: string;
  @Read({ type: () => Keeper }) readonly leader!: Keeper;
  @Write({ key: { write: 'leader' } }) leaderInput?: number;
  @Read({ key: 'errors' }) readonly errorsValue?: number;
  @Read() readonly metadata?: Record<string, string>;
  @Write({ key: { write: 'metadata' } }) metadataInput?: Record<string, string> | '';

  @Get('/shelters/:shelter/teams/:slug') static find: One<Team, { shelter: string; slug: string }>;
  @Get('/shelters/:shelter/teams', { paginate: linkHeader() }) static all: Paged<Team, { shelter: string }>;

  @Patch('/shelters/:shelter/teams/:slug') save!: Action;
  @Get('/shelters/:shelter/teams/:slug') reload!: Action;
}
