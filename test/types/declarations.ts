import { Get, linkHeader, Model, Param, Patch, Post, Read, Resource, Write } from 'kyrie';
import type { Action, Many, One, Paged, Paginator } from 'kyrie';

declare const maybePaginator: Paginator | false | undefined;
const findById = Get('/a/:id');
const underApi = <Path extends string>(path: Path) => Get(path);

@Resource({ id: false, validate: (repo: Repo) => (repo.name ? undefined : { name: 'is missing' }) })
export class Repo extends Model<Repo> {
  @Param() readonly owner!: string;
  @Write({ decode: (wire: number) => String(wire), encode: (name: string) => Number(name) }) name!: string;

  @Get('/:owner/:name') static find: One<Repo, { owner: string; name: string }>;
  @Get('/{owner}/{+path}.json') static file: One<Repo, { owner: string; path: string }>;
  @Get('/jobs/:id:cancel') static cancel: One<Repo, { id: number }>;
  @Get('https://example.com:8080/a') static absolute: Many<Repo>;
  @Get('/{version}/all', { params: { version: 2 }, paginate: linkHeader() }) static all: Paged<Repo>;
  @Patch('/:owner/:name') save!: Action;
  @Post('/:owner/:name/:team') give!: Action<{ team: string }>;
  @Get('/:login', { params: (repo: Repo) => ({ login: repo.owner }), returns: 'json' }) user!: One<unknown>;
  @Post('/a', { payload: (repo: Repo, { to }: { to: string }) => [repo.name, to] }) move!: Action<{
    to: string;
  }>;
  @Get('/:owner/forks', { paginate: linkHeader(), returns: () => Repo }) forks!: Paged<Repo>;
  @Get('/a', { returns: (data) => (data ? Repo : undefined) }) static maybe: One<Repo | undefined>;
  @Get('/a', { returns: (data) => (data ? Repo : undefined) }) parent!: One<Repo | undefined>;
  @Get('/:login', { params: (repo) => ({ login: repo.owner }) }) refresh!: Action;
  @Get('/a', { paginate: maybePaginator }) static maybePaged: Paged<Repo>;
  @findById static byId: One<Repo, { id: number }>;
  @underApi('/:id') static wrapped: One<Repo, { id: number }>;
}

@Resource()
export class Mistakes extends Model<Mistakes> {
  @Read() readonly id!: number;

  // @ts-expect-error -- a missing parameter
  @Get('/a/:id') static missing: One<Mistakes>;
  // @ts-expect-error -- a misspelt one
  @Get('/a/{idd}') static misspelt: One<Mistakes, { id: number }>;
  // @ts-expect-error -- a decorator that was made elsewhere
  @findById static elsewhere: One<Mistakes>;
  // @ts-expect-error -- an optional one
  @Get('/a/:id') static optional: One<Mistakes, { id?: number }>;
  // @ts-expect-error -- the second of two
  @Get('/a/:id/b/:id2') static second: One<Mistakes, { id: number }>;
  // @ts-expect-error -- one that is no attribute
  @Patch('/a/:slug') save!: Action;
  // @ts-expect-error -- paginate without Paged
  @Get('/a', { paginate: linkHeader() }) static many: Many<Mistakes>;
  // @ts-expect-error -- Paged without paginate
  @Get('/a') static paged: Paged<Mistakes>;
  // @ts-expect-error -- a linked resource without returns
  @Get('/a') linked!: One<Repo>;
  // @ts-expect-error -- no method
  @Get('/a') static text: string;
  // @ts-expect-error -- an unknown option
  @Get('/a', { paginated: true }) static option: Many<Mistakes>;
  // @ts-expect-error -- an unknown form
  @Get('/a', { returns: 'xml' }) static xml: One<string>;
}

// @ts-expect-error -- no Model
@Resource()
export class Plain {}
