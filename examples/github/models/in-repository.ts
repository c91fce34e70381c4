import { Model, Param, Resource } from 'kyrie';

export interface RepoParams {
  owner: string;
  repo: string;
}

/** A record under `/repos/:owner/:repo`. It takes both from the call that loaded it. */
@Resource({ keys: 'snake_case', id: false, etag: 'reload' })
export class InRepository<Self> extends Model<Self> {
  @Param() readonly owner!: string;
  @Param() readonly repo!: string;
}
