import { keyOf, type LoadedPage, type PageSource, type PageStep } from './page-source.js';

interface Loading<Item> {
  readonly page: Promise<LoadedPage<Item>>;
  readonly controller: AbortController;
}

/** Loads pages, some of them ahead of their turn. */
export class Prefetcher<Item> {
  private readonly ahead = new Map<string, Loading<Item>>();

  constructor(private readonly source: PageSource<Item>) {}

  take(request: PageStep | undefined): Promise<LoadedPage<Item>> {
    const key = keyOf(request);
    const loading = this.ahead.get(key);
    this.ahead.delete(key);
    return loading?.page ?? this.source.load(request, this.source.signal);
  }

  /** Starts the first `count` of these pages, and aborts any others. */
  expect(requests: Iterable<PageStep>, count: number): void {
    const wanted = new Map<string, PageStep>();
    for (const request of requests) {
      if (wanted.size >= count) break;
      wanted.set(keyOf(request), request);
    }
    for (const [key, { controller }] of this.ahead) {
      if (!wanted.has(key) && this.ahead.delete(key)) controller.abort();
    }
    for (const [key, request] of wanted) if (!this.ahead.has(key)) this.ahead.set(key, this.start(request));
  }

  private start(request: PageStep): Loading<Item> {
    const controller = new AbortController();
    const { signal } = this.source;
    const abort = (): void => controller.abort(signal?.reason);
    signal?.addEventListener('abort', abort);
    const page = this.source.load(request, controller.signal);
    // A failure matters only once the page's turn has come.
    const settled = (): void => signal?.removeEventListener('abort', abort);
    page.then(settled, settled);
    return { page, controller };
  }
}
