import { Get, linkHeader, Model, Resource, type Paged } from 'kyrie';
import { Issue } from './issue.js';
import { Repository } from './repository.js';

export interface SearchParams {
  q: string;
  sort?: string;
  perPage?: number;
}

const paginate = linkHeader({ total: 'total_count' });

@Resource({ keys: 'snake_case', id: false, unwrap: 'items' })
export class Search extends Model<Search> {
  @Get('/search/issues', { returns: () => Issue, paginate }) static issues: Paged<Issue, SearchParams>;

  @Get('/search/repositories', { returns: () => Repository, paginate })
  static repositories: Paged<Repository, SearchParams>;
}
