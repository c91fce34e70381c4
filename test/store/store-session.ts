import { copyOf, createClient, Crud, Read, Resource, statusOf, watch, Write } from 'kyrie';
import { createStore } from 'kyrie/store';
import { expect } from 'vitest';
import type { Received } from '../support/server.js';

@Resource()
class Fabric extends Crud<Fabric>('/fabrics') {
  @Read() readonly id!: number;
  /** Grows with each change of the row. */
  @Read() readonly version!: number;
  @Write() name!: string;
  /** Only other clients change this, so a save must never send it back. */
  @Write() stock!: number;
}

interface Row {
  id: number;
  version: number;
  name: string;
  stock: number;
}

/** The server's table. */
export class Table {
  rows: Row[] = [];

  change(row: Row, fields: Partial<Row>): Row {
    return Object.assign(row, fields, { version: row.version + 1 });
  }

  answer({ method, url, text }: Received): unknown {
    const fields = JSON.parse(text || '{}') as Partial<Row>;
    const row = this.rows[Number(url.split('/')[2]) - 1];
    expect(fields, "another client's edit is sent back").not.toHaveProperty('stock');
    if (method === 'POST')
      return this.rows[
        this.rows.push({ id: this.rows.length + 1, version: 1, name: '', stock: 0, ...fields }) - 1
      ];
    return row ? (method === 'PATCH' ? this.change(row, fields) : row) : this.rows;
  }
}

interface Exchange {
  request: Request;
  response?: Response;
  resolve(response: Response): void;
}

/** A user with a store, on a network that the test controls, and the model of what that user may expect. */
export class StoreSession {
  private readonly store;
  private readonly Fabrics;
  private readonly network: Exchange[] = [];
  private readonly calls = new Set<{ controller: AbortController; settled: Promise<void> }>();
  private readonly failures: unknown[] = [];
  /** Since the last `clear`: the records that the user was given or made, and the edits that were typed. */
  private held = new Set<Fabric>();
  private typed = new Map<Fabric, string>();
  private readonly forgotten = new Set<Fabric>();
  private serial = 0;

  constructor(
    url: string,
    private readonly table: Table,
  ) {
    table.rows = [1, 2].map((id) => ({ id, version: 1, name: 'first', stock: 0 }));
    const fetch = (request: Request) =>
      new Promise<Response>((resolve, reject) => {
        this.network.push({ request, resolve });
        request.signal.addEventListener('abort', () => reject(request.signal.reason as Error));
      });
    this.store = createStore(createClient({ baseUrl: url, fetch, retry: false, timeout: false }));
    this.Fabrics = Fabric.using(this.store.client);
  }

  private take(record: Fabric): void {
    expect(this.forgotten.has(record), 'a record from before clear is given out').toBe(false);
    if (this.held.has(record)) return;
    this.held.add(record);
    let version = 0;
    const check = () => {
      if (record.version < version)
        this.failures.push(new Error(`version ${record.version} replaced ${version}`));
      version = record.version;
    };
    check();
    watch(record, check);
  }

  private call(start: (signal: AbortSignal) => Promise<Fabric[]>, mayAbort = true): void {
    const { held } = this;
    const controller = new AbortController();
    const settled = start(mayAbort ? controller.signal : new AbortController().signal)
      .then((records) =>
        records.forEach((record) => (held === this.held ? this.take(record) : this.forgotten.add(record))),
      )
      .catch((error: unknown) => {
        if (error !== controller.signal.reason) this.failures.push(error);
      })
      .finally(() => this.calls.delete(call));
    const call = { controller, settled };
    this.calls.add(call);
  }

  private pick(index: number): Fabric | undefined {
    return [...this.held][index % this.held.size];
  }

  find(id: number): void {
    this.call(async (signal) => [await this.Fabrics.find({ id }, { signal })]);
  }

  list(): void {
    this.call((signal) => this.Fabrics.all({}, { signal }).toArray());
  }

  edit(index: number): void {
    const record = this.pick(index);
    if (record) this.typed.set(record, (record.name = `typed${++this.serial}`));
  }

  save(index: number): void {
    const record = this.pick(index);
    if (record) this.call(async () => (expect(await record.save()).toBe(true), []), false);
  }

  create(): void {
    const record = new this.Fabrics({ name: `made${++this.serial}` });
    this.take(record);
    this.typed.set(record, record.name);
    this.save(this.held.size - 1);
  }

  /** A draft that is edited and thrown away. */
  draft(index: number): void {
    const record = this.pick(index);
    if (record) copyOf(record).assign({ name: 'draft' });
  }

  editElsewhere(id: number, isPushed: boolean): void {
    const row = this.table.change(this.table.rows[id - 1]!, { stock: ++this.serial });
    if (isPushed) this.take(this.store.push(Fabric, row));
  }

  abort(index: number): void {
    [...this.calls][index]?.controller.abort();
  }

  /** Only between writes, since two users who write one row at once can't both keep their edits. */
  clear(): void {
    if ([...this.held].some((record) => statusOf(record).isSaving)) return;
    this.store.clear();
    for (const record of this.held) this.forgotten.add(record);
    this.held = new Set();
    this.typed = new Map();
  }

  /** The server takes requests in the order that they were sent, except that a read may pass a slow write. */
  async process(isReadFirst: boolean): Promise<void> {
    const next = this.network.find(
      ({ request, response }) => !response && (!isReadFirst || request.method === 'GET'),
    );
    if (!next) return;
    const response = await fetch(new Request(next.request, { signal: null }));
    next.response = new Response(await response.text(), response);
  }

  /** Responses arrive in any order. */
  deliver(index: number): void {
    const ready = this.network.filter(({ response }) => response);
    const next = ready[index % ready.length];
    if (next) this.network.splice(this.network.indexOf(next), 1)[0]!.resolve(next.response!);
  }

  async settle(): Promise<void> {
    for (let turn = 0; turn < 3; turn++) await new Promise(setImmediate);
    expect(this.failures).toEqual([]);
    for (const [record, name] of this.typed) expect(record.name, 'an edit is lost').toBe(name);
    for (const record of this.held) {
      if (record.isPersisted)
        expect(this.store.peek(Fabric, record) === record, 'one record is two objects').toBe(true);
    }
  }

  private async drain(): Promise<void> {
    while (this.calls.size > 0) {
      await this.process(false);
      this.deliver(0);
      await this.settle();
    }
  }

  /** The user saves everything and looks at the list once more. */
  async finish(): Promise<void> {
    [...this.held].forEach((_, index) => this.save(index));
    await this.drain();
    // This list must not join one that was sent before the last edit elsewhere.
    this.list();
    await this.drain();
    const records = [...this.held].sort((a, b) => a.id - b.id);
    expect(records.map((record) => ({ ...record, isDirty: record.isDirty }))).toEqual(
      this.table.rows.map((row) => ({ ...row, isDirty: false })),
    );
  }
}
