import { isDeepStrictEqual } from 'node:util';
import {
  copyOf,
  Crud,
  KyrieError,
  mergeWire,
  Read,
  Resource,
  statusOf,
  watch,
  Write,
  type Client,
} from 'kyrie';
import { expect } from 'vitest';
import { faults, respond, type Fault } from './faults.js';
import { Store, type HeldApi, type Row } from './held-api.js';

const hookFailure = new Error('The hook failed');

@Resource({
  hooks: {
    beforeSave(fabric: Fabric) {
      if (fabric.failingHooks-- > 0) throw hookFailure;
      fabric.failingHooks = 0;
    },
  },
})
class Fabric extends Crud<Fabric>('/fabrics') {
  @Read() readonly id?: number;
  @Write() name = 'plain';
  @Write() tags: string[] = [];
  @Write() size = { width: 0 };
  /** Only other clients change this, so a save must never send it back. */
  @Write() stock = 0;
  /** How many of the next saves its hook stops. */
  failingHooks = 0;
}

export const fields = ['name', 'tags', 'size'] as const;
type Field = (typeof fields)[number];
type Values = Pick<Row, Field>;

const valuesOf = ({ name, tags, size }: Values): Values => structuredClone({ name, tags, size });

interface Pending {
  method: 'save' | 'reload';
  controller: AbortController;
  settled: Promise<void>;
  atCall: Values;
  /** What the record has held since this call's turn came. */
  held: Values[];
  mayFail: boolean;
}

/**
 * A user with one record, and the model of what that user may expect. The model knows nothing of baselines or
 * payloads: only what was typed, and what the server has said.
 */
export class EditingSession {
  private readonly record: Fabric;
  private readonly store = new Store();
  private readonly creationFailures = new Set<unknown>();
  private readonly calls: Pending[] = [];
  /** The edits that the user has not taken back. */
  private readonly typed = new Map<Field, unknown>();
  /** The values in the server's last answer; at first, the defaults. */
  private told: Values;
  /** Fields that were rolled back while the server held a value that it never reported. */
  private readonly unaware = new Set<Field>();
  /** The status at the last change that `watch` reported. */
  private watched: unknown;
  private stock = 0;
  private serial = 0;

  constructor(
    private readonly api: HeldApi,
    client: Client,
    private readonly hasKeys: boolean,
    private readonly runOutTimeouts: () => void,
  ) {
    this.record = new (Fabric.using(client.extend({ idempotencyKey: hasKeys })))();
    this.told = valuesOf(this.record);
    this.watched = statusOf(this.record);
    watch(this.record, () => (this.watched = statusOf(this.record)));
  }

  /** Without keys, a save that is called again after a lost answer makes another row. */
  private get row(): Row | undefined {
    return this.store.rows.at(-1);
  }

  edit(field: Field, isValid = true): void {
    const serial = ++this.serial;
    if (field === 'name') this.record.name = `${isValid ? '' : '!'}${serial}`;
    else if (field === 'tags') this.record.tags.push(String(serial));
    else this.record.size.width = serial;
    this.typed.set(field, valuesOf(this.record)[field]);
  }

  /** Types the old value again. */
  setBack(field: Field): void {
    if (isDeepStrictEqual(this.record[field], this.told[field])) return;
    Object.assign(this.record, { [field]: valuesOf(this.told)[field] });
    if (this.unaware.has(field)) this.typed.delete(field);
    else this.typed.set(field, this.told[field]);
  }

  rollback(): void {
    this.record.rollback();
    expect(valuesOf(this.record)).toEqual(this.told);
    expect(this.record.isDirty).toBe(false);
    this.typed.clear();
    for (const field of fields) {
      if (this.row && !isDeepStrictEqual(this.row[field], this.told[field])) this.unaware.add(field);
    }
  }

  editElsewhere(): void {
    if (this.row && this.record.isPersisted) this.row.stock = this.stock = ++this.serial;
  }

  /** News of the other client's edit, as from a webhook. */
  push(): void {
    if (this.row && this.record.isPersisted)
      mergeWire(this.record, { id: this.row.id, stock: this.row.stock });
  }

  /** A draft that is edited and thrown away. */
  draft(): void {
    const draft = copyOf(this.record);
    expect([valuesOf(draft), draft.changes]).toEqual([valuesOf(this.record), this.record.changes]);
    draft.tags.push('draft');
    draft.size.width = -1;
    draft.rollback();
  }

  failHook(): void {
    this.record.failingHooks = 1;
  }

  call(method: Pending['method']): void {
    if (method === 'reload' && !this.record.isPersisted) return;
    const controller = new AbortController();
    const atCall = valuesOf(this.record);
    const settled = this.record[method]({}, { signal: controller.signal })
      .then(
        (isDone) => (isDone ? this.checkSuccess(call) : this.checkRefusal()),
        (error: unknown) => {
          if (error === hookFailure) return;
          // A save that waited behind a lost creation shares its failure.
          if (method === 'save' && this.creationFailures.has(error)) return;
          if (!this.record.isPersisted) this.creationFailures.add(error);
          expect(call.mayFail, `${method} failed for no reason: ${String(error)}`).toBe(true);
          if (error !== controller.signal.reason) expect(error).toBeInstanceOf(KyrieError);
        },
      )
      .finally(() => {
        this.calls.splice(this.calls.indexOf(call), 1);
        this.calls[0]?.held.push(valuesOf(this.record));
      });
    const call: Pending = { method, controller, settled, atCall, held: [], mayFail: false };
    this.calls.push(call);
  }

  private checkRefusal(): void {
    // Once the edit is taken back, a save that was waiting has nothing to send, and clears the errors.
    if (this.record.isDirty) expect(this.record.errors, 'save resolved false').toHaveProperty('name');
  }

  private checkSuccess({ method, atCall, held }: Pending): void {
    for (const field of fields) {
      if (method === 'save' && !this.unaware.has(field)) {
        const values = [...held, this.record].map((each) => each[field]);
        expect(values, `save resolved true, but the server has another ${field}`).toContainEqual(
          this.row?.[field],
        );
      }
      if (method === 'reload' && isDeepStrictEqual(held.at(-1)?.[field], atCall[field])) {
        this.typed.delete(field);
        expect(this.record[field]).toEqual(this.told[field]);
      }
    }
  }

  async abort(index: number, isCarriedOut: boolean): Promise<void> {
    const call = this.calls[index];
    if (!call) return;
    const waiting = index === 0 ? this.api.waiting.shift() : undefined;
    if (waiting && isCarriedOut) this.store.carryOut(waiting.request);
    call.mayFail = true;
    call.controller.abort();
    await call.settled;
  }

  /** Answers the request that waits. A server may answer a PATCH without the record. */
  answer(hasBody = true): void {
    const waiting = this.api.waiting.shift();
    if (!waiting) return;
    const { request, response } = waiting;
    const { status, body } = this.store.carryOut(request);
    const isEmpty = !hasBody && request.method === 'PATCH' && status === 200;
    this.calls[0]!.mayFail = false;
    respond(response, isEmpty ? 204 : status, isEmpty ? undefined : body);
    if (status === 422) return;
    const news = (isEmpty ? JSON.parse(request.text) : body) as Partial<Values>;
    this.told = valuesOf({ ...this.told, ...news });
    for (const field of fields) if (field in news) this.unaware.delete(field);
  }

  async fail(fault: Fault, isCarriedOut: boolean): Promise<void> {
    const waiting = this.api.waiting.shift();
    if (!waiting) return;
    if (isCarriedOut && fault !== '429') this.store.carryOut(waiting.request);
    this.calls[0]!.mayFail = true;
    faults[fault](waiting.response);
    if (!fault.startsWith('stall')) return;
    // Half a body takes a few turns of the event loop to reach the client.
    for (let turn = 0; turn < 3; turn++) await new Promise(setImmediate);
    this.runOutTimeouts();
  }

  /** Lets the client go as far as it can without the server, then checks what must always hold. */
  async settle(): Promise<void> {
    const { api, calls, record, store } = this;
    calls[0]?.held.push(valuesOf(record));
    while (calls[0] && api.waiting.length === 0) {
      await Promise.race([calls[0].settled, new Promise<void>((resolve) => (api.onArrival = resolve))]);
    }
    expect(api.waiting.length, 'calls on one record overlap').toBeLessThan(2);
    const [isSaving, isLoading] = ['save', 'reload'].map((name) =>
      calls.some(({ method }) => method === name),
    );
    expect(statusOf(record)).toMatchObject({ isSaving, isLoading });
    expect(statusOf(record), 'watch missed a change').toBe(this.watched);
    for (const [field, value] of this.typed)
      expect(record[field], `an edit of ${field} is lost`).toEqual(value);
    const mostRows = this.hasKeys ? 1 : new Set(store.creators).size;
    expect(store.rows.length, 'the record was created twice').toBeLessThanOrEqual(mostRows);
    expect(record.id ?? this.row?.id, 'a saved record was created again').toBe(this.row?.id);
    expect(this.row?.stock ?? 0, "another client's edit is lost").toBe(this.stock);
  }

  private async drain(): Promise<void> {
    await this.settle();
    while (this.calls.length > 0) {
      this.answer();
      await this.settle();
    }
  }

  /** The server recovers, and the user saves once more. */
  async finish(): Promise<void> {
    await this.drain();
    this.record.failingHooks = 0;
    if (this.record.name.startsWith('!')) this.edit('name');
    this.call('save');
    await this.drain();
    // A server may repeat, under its key, a refusal that was lost.
    if (this.hasKeys && !this.row) this.call('save');
    await this.drain();
    const { isDirty, errors, isPersisted } = this.record;
    expect({ isDirty, errors, isPersisted }).toEqual({ isDirty: false, errors: {}, isPersisted: true });
    expect(this.row).toMatchObject(Object.fromEntries(this.typed));
    this.call('reload');
    await this.drain();
    expect(this.record.toJSON()).toEqual(this.row);
  }

  /** Ends what a failed run left under way. */
  async close(): Promise<void> {
    const settled = this.calls.map((call) => call.settled);
    for (const { controller } of [...this.calls].reverse()) controller.abort();
    await Promise.allSettled(settled);
    this.api.waiting.length = 0;
  }
}
