/** A dotted path in the body, a header, a number, or a list of statuses. */
export type PaginatorOption = string | number | readonly number[] | { readonly header: string } | undefined;

/** A call of one of Kyrie's paginators. */
export interface Paginator {
  readonly name: 'linkHeader' | 'nextUrl' | 'cursor' | 'pageNumber' | 'offset';
  readonly options?: Readonly<Record<string, PaginatorOption>>;
}

/** What a vendor extension says about the pages of an operation. */
export interface DeclaredPaging {
  /** Nothing where the extension says that there is only one page. */
  readonly paginator: Paginator | undefined;
  /** The dotted path to the items. */
  readonly items: string | undefined;
}
