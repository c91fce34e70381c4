import { copyOf, Crud, DecodeError, mergeWire, Param, Read, Resource, statusOf, watch, Write } from 'kyrie';
import { describe, expect, test, vi } from 'vitest';
import { reactive } from 'vue';
import { api } from '../support/fabric.js';
import { failure, held, reply, type serve } from '../support/server.js';

@Resource()
class Line extends Crud<Line>('/lines') {
  @Read() readonly id!: number;
  @Write() text?: string;
}

@Resource({ keys: 'snake_case', etag: true })
class Order extends Crud<Order, { shop: string }>('/shops/:shop/orders') {
  @Param() readonly shop!: string;
  @Read() readonly id!: number;
  @Read() readonly total?: number;
  @Write() fullName?: string;
  @Write() tags: string[] = [];
  @Write({ type: () => Date }) due?: Date;
  @Write({ type: () => [Line] }) lines?: Line[];
}

const wire = {
  id: 1,
  total: 5,
  full_name: 'a',
  tags: ['x'],
  due: '2030-01-15',
  lines: [{ id: 2, text: 'l' }],
};

async function loaded(...answers: Parameters<typeof serve>) {
  const server = await api(reply(200, wire, { etag: '"1"' }), ...answers);
  const Orders = Order.using(server.client);
  return { ...server, Orders, order: await Orders.find({ shop: 'bern', id: 1 }) };
}

describe('copyOf', () => {
  test('gives a draft with the same address and changes, and nothing shared', async () => {
    const { order, lines, requests } = await loaded(reply(204));
    order.fullName = 'b';
    const draft = copyOf(order);
    expect([draft instanceof Order, draft.changes, Object.keys(draft).sort()]).toEqual([
      true,
      { fullName: ['a', 'b'] },
      Object.keys(order).sort(),
    ]);
    draft.tags.push('y');
    draft.lines![0]!.text = 'm';
    draft.due!.setUTCDate(16);
    await draft.save();
    expect([lines()[1], requests[1]!.headers['if-match']]).toEqual([
      'PATCH /shops/bern/orders/1 {"full_name":"b","tags":["x","y"],"due":"2030-01-16","lines":[{"id":2,"text":"m"}]}',
      '"1"',
    ]);
    expect([draft.isDirty, order.changes, order.lines![0]!.text]).toEqual([
      false,
      { fullName: ['a', 'b'] },
      'l',
    ]);
  });

  test('rolls back to copies of the records that were taken out', async () => {
    const { order } = await loaded();
    const line = order.lines!.pop();
    const [restored] = copyOf(order).rollback().lines!;
    expect([restored!.text, restored === line]).toEqual(['l', false]);
  });

  test('asNew gives a new record with the writable attributes', async () => {
    const { order, lines } = await loaded(reply(201, { id: 9 }));
    const copy = copyOf(order, { asNew: true });
    expect([copy.isPersisted, copy.id, copy.total, copy.isDirty]).toEqual([
      false,
      undefined,
      undefined,
      true,
    ]);
    await copy.save();
    expect([lines()[1], copy.id, order.id]).toEqual([
      'POST /shops/bern/orders {"full_name":"a","tags":["x"],"due":"2030-01-15","lines":[{"id":2,"text":"l"}]}',
      9,
      1,
    ]);
  });
});

describe('mergeWire', () => {
  test('takes fresh data, keeps edits and held records, and keeps no reference to its input', async () => {
    const { order } = await loaded();
    const [line] = order.lines!;
    const json = { id: '1', full_name: 'theirs', tags: ['z'], lines: [{ id: 2, text: 'new' }] };
    expect(mergeWire(order.assign({ fullName: 'mine' }), json)).toBe(order);
    json.tags.push('later');
    expect([order.changes, order.tags, order.total, line!.text]).toEqual([
      { fullName: ['theirs', 'mine'] },
      ['z'],
      5,
      'new',
    ]);
  });

  test.each([
    { id: 2, full_name: 'b' },
    { data: { id: 1 } },
    { fullName: 'b' },
    '{}',
    [wire],
    { full_name: 'b', due: 'soon' },
  ])('refuses %j, and changes nothing', async (json) => {
    const { order } = await loaded();
    expect(() => mergeWire(order, json)).toThrow(DecodeError);
    expect([order.id, order.fullName]).toEqual([1, 'a']);
  });

  test('gives a new record its id', async () => {
    const { Orders } = await loaded();
    const order = mergeWire(new Orders({ fullName: 'a' }), { id: 3, full_name: 'a' });
    expect([order.id, order.isPersisted, order.isDirty]).toEqual([3, true, false]);
  });

  test('is not undone by a reload that was sent before it', async () => {
    const answer = held();
    const { order } = await loaded(answer.handler);
    const reloading = order.reload();
    await answer.arrived;
    mergeWire(order, { full_name: 'pushed' });
    answer.release({ ...wire, total: 6 });
    await reloading;
    expect([order.fullName, order.total]).toEqual(['pushed', 6]);
  });

  test.each([
    ['before it', { full_name: 'a', total: 6 }, ['b', 7]],
    ['after it', { full_name: 'b', total: 8 }, ['b', 8]],
    ['over it', { full_name: 'c', total: 8 }, ['c', 8]],
  ])(
    "during a save gives way to the save's answer only if the news is from %s",
    async (_, news, expected) => {
      const answer = held();
      const { order } = await loaded(answer.handler);
      const saving = order.update({ fullName: 'b' });
      await answer.arrived;
      mergeWire(order, news);
      answer.release({ id: 1, full_name: 'b', total: 7 });
      await saving;
      expect([order.fullName, order.total, order.isDirty]).toEqual([...expected, false]);
    },
  );

  test('during a save keeps an edit that sets the old value again', async () => {
    const answer = held();
    const { order } = await loaded(answer.handler);
    const saving = order.update({ fullName: 'b' });
    await answer.arrived;
    order.fullName = 'a';
    mergeWire(order, { full_name: 'b' });
    answer.release(reply(204));
    await saving;
    expect(order.changes).toEqual({ fullName: ['b', 'a'] });
  });
});

describe('watch and statusOf', () => {
  test('follow the calls of a record', async () => {
    const { order } = await loaded(reply(204), reply(500), reply(204));
    const seen: string[] = [];
    const stop = watch(order, (record) => {
      const text = Object.entries(statusOf(record))
        .flatMap(([name, value]) => (value ? name : []))
        .join();
      if (seen.at(-1) !== text) seen.push(text);
    });
    await order.update({ fullName: 'b' });
    await failure(order.reload());
    await order.destroy();
    stop();
    await order.reload().catch(() => undefined);
    expect(seen).toEqual([
      '',
      'isSaving',
      '',
      'isLoading',
      'error',
      'isSaving',
      'isSaving,isDestroyed',
      'isDestroyed',
    ]);
  });

  test('the status is frozen, new after each change, and the same between them', async () => {
    const order = reactive((await loaded()).order);
    const statuses = [statusOf(order)];
    watch(order, () => statuses.push(statusOf(order)));
    watch(order, () => statuses.push(statusOf(order)));
    order.assign({ fullName: 'b' }).lines![0]!.assign({ text: 'm' });
    mergeWire(order, { total: 6, lines: [{ id: 2 }, { id: 3 }] });
    order.rollback().lines![1]!.assign({ text: 'n' });
    expect([
      statuses.length,
      new Set(statuses).size,
      statusOf(order) === statuses.at(-1),
      statuses.every(Object.isFrozen),
    ]).toEqual([11, 6, true, true]);
  });

  test("a listener's failure is not the call's", async () => {
    const { order } = await loaded(reply(204));
    const after = vi.fn();
    watch(order, () => {
      throw new Error('no');
    });
    watch(order, () => Promise.reject(new Error('no')));
    watch(order, after);
    expect(await order.update({ fullName: 'b' })).toBe(true);
    expect(after).toHaveBeenCalledWith(order);
  });
});
