import { HttpError } from '../common/http-errors.js';
import { keyOf, type PageSource, type PageStep } from './page-source.js';
import { requestIn } from './page-token.js';
import { pageOf, type Page } from './page.js';
import { walk } from './walk.js';

/** The statuses with which servers refuse a page past the last. */
const outOfRange = [400, 404, 416, 422];

/** `page` as the page of this number. Past the end it is empty, though some servers send their last page instead. */
function numbered<Item>(page: Page<Item>, number: number, isPastEnd = false): Page<Item> {
  const next = isPastEnd || number === page.pageCount ? undefined : page.next;
  return pageOf({ ...page, body: page.body, items: isPastEnd ? [] : page.items, number, next });
}

/** The page that a jump lands on, or the refusal that may mean that there is none. */
async function jumpTo<Item>(
  source: PageSource<Item>,
  start: PageStep,
  number: number,
): Promise<Page<Item> | HttpError | undefined> {
  try {
    for await (const page of walk(source, { start, number })) return page;
  } catch (error) {
    if (!(error instanceof HttpError)) throw error;
    if (outOfRange.includes(error.status) || source.paginator.isEnd?.(error.status, undefined)) return error;
    throw error;
  }
  return undefined;
}

/** Whether a jump's answer can be believed without seeing the first page. */
function isConclusive({ number, pageCount, items, total }: Page<unknown>, wanted: number): boolean {
  if (number !== wanted) return false;
  return items.length > 0
    ? wanted <= (pageCount ?? Infinity)
    : pageCount !== undefined || total === undefined;
}

/** One page by its number: by a jump where that works, and otherwise by a walk from the first page. */
export async function pageAt<Item>(source: PageSource<Item>, number: number): Promise<Page<Item>> {
  const { paginator, param, label } = source;
  const request = number > 1 ? paginator.jump?.(number, param) : undefined;
  const landed = request && (await jumpTo(source, request, number));
  if (landed && !(landed instanceof HttpError) && isConclusive(landed, number))
    return numbered(landed, number);
  let count = 0;
  let last!: Page<Item>; // A walk that isn't resumed yields a page or throws.
  for await (last of walk(source, { start: paginator.jump?.(1, param) })) {
    if (++count === number) return numbered(last, number);
    if (!landed || count > 1) continue;
    // The first page shows that the list exists, and how long it is.
    if (!last.next || number > (last.pageCount ?? Infinity)) break;
    if (landed instanceof HttpError) {
      const meansEnd = landed.status === 404 || paginator.isEnd?.(landed.status, undefined);
      if (meansEnd && last.pageCount === undefined) break;
      throw landed;
    }
    // Jumps are right if one to page 2 goes where the first page leads. They aren't if the server caps the size.
    if (landed.number === number || keyOf(paginator.jump?.(2, param)) === keyOf(requestIn(last.next, label)))
      return numbered(
        { ...landed, body: landed.body, pageCount: last.pageCount ?? landed.pageCount },
        number,
      );
  }
  return numbered(last, number, true);
}
