import { DefinitionError, messageOf } from '../common/errors.js';
import type { StubReply } from './replies.js';
import { Route } from './route.js';
import { readRequest, type StubRequest } from './stub-request.js';

interface Stub {
  readonly method: string;
  readonly route: Route;
  /** `GET /fabrics/:id` */
  readonly label: string;
  readonly replies: readonly StubReply[];
  calls: number;
}

const listed = (lines: string[]): string => lines.map((line) => `\n  ${line}`).join('');

/** The stubs, and what has been asked of them. */
export class StubTable {
  readonly requests: StubRequest[] = [];
  private stubs: Stub[] = [];
  /** Kept for `verify`, because the code under test may swallow the error. */
  private mistakes: string[] = [];

  add(method: string, path: string, replies: readonly StubReply[]): void {
    const label = `${method} ${path}`;
    const others = this.stubs.filter((stub) => stub.label !== label);
    this.stubs = [...others, { method, route: new Route(path), label, replies, calls: 0 }];
  }

  /** Records a request, and gives the reply that is due, with its function run. */
  async answer(request: Request, baseUrl: URL | undefined): Promise<unknown> {
    const url = new URL(request.url);
    const [stub] = this.stubs
      .filter(({ method, route }) => method === request.method && route.match(url, baseUrl))
      .reverse()
      .sort((a, b) => Route.bySpecificity(a.route, b.route));
    // The turn is taken before the body is read, so that parallel calls get replies in the order they were made.
    const due = stub?.replies[Math.min(stub.calls++, stub.replies.length - 1)];
    const received = await readRequest(request, stub?.route.match(url, baseUrl) ?? {});
    this.requests.push(received);
    if (!stub) throw this.unmatched(request.method, url);
    try {
      return typeof due === 'function' ? await (due as (request: StubRequest) => unknown)(received) : due;
    } catch (cause) {
      // Anything else would pass for a network error, and be retried.
      throw this.mistake(`The stub ${stub.label} threw: ${messageOf(cause)}`, '', { cause });
    }
  }

  verify(): void {
    const unused = this.stubs.flatMap(({ label, calls, replies }) => {
      if (calls === 0) return `${label} was never called`;
      return calls < replies.length ? `${label} gave ${calls} of its ${replies.length} replies` : [];
    });
    const problems = [...new Set(this.mistakes), ...unused];
    if (problems.length > 0) throw new DefinitionError(`The calls don't match the stubs:${listed(problems)}`);
  }

  reset(): void {
    this.stubs = [];
    this.mistakes = [];
    this.requests.length = 0;
  }

  private unmatched(method: string, url: URL): Error {
    // A value that no stub asks for can't explain the miss, and may be an API key.
    const isAsked = (key: string): boolean => this.stubs.some(({ route }) => route.query.has(key));
    const query = Array.from(url.searchParams, ([key, value]) => `${key}=${isAsked(key) ? value : '…'}`);
    const target = `${url.origin}${url.pathname}${query.length > 0 ? '?' : ''}${query.join('&')}`;
    const labels = this.stubs.map(({ label }) => label);
    const known = labels.length > 0 ? `. The stubs are:${listed(labels)}` : '. There are no stubs.';
    return this.mistake(`No stub matches ${method} ${target}`, known);
  }

  private mistake(summary: string, detail: string, options?: ErrorOptions): Error {
    this.mistakes.push(summary);
    return new DefinitionError(summary + detail, options);
  }
}
