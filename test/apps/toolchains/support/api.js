import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

const time = '2026-03-01T00:00:00.000Z';
const tweed = {
  id: 1,
  name: 'tweed',
  created_at: time,
  inspected_at: time,
  size: { width_cm: 75, unit: 'cm' },
  mill: { id: 7, town: 'Leeds', best_seller: { id: 2 } },
};
const depot = { town_name: 'Ghent', openedAt: time };

/** For each script in `app`: the requests that it must make, each with its answer, and what it must return. */
const scripts = {
  script: {
    exchanges: [
      ['POST /fabrics {"name":"tweed","tags":["new"],"dye":"lichen"}', tweed],
      ['PATCH /fabrics/1 {"note":null,"tags":["new","warm"],"size":{"width_cm":150,"unit":"cm"}}', {}],
      ['PATCH /fabrics/1 {"name":""}', { errors: { name: ['is blank'] } }, 422],
      ['PATCH /mills/7 {"town":"Stornoway"}', {}],
      ['GET /fabrics/1', { name: 'Harris tweed' }],
      ['PATCH /fabrics/2 {"name":"loden"}', {}],
      ['GET /silks/3', { id: 3, name: 'organza', tags: [], momme_weight: 5 }],
      ['PATCH /fabrics/3 {"momme_weight":19}', {}],
      ['POST /silks/3/degum {"name":"organza","tags":[],"momme_weight":19}', {}],
      ['POST /fabrics {"name":"habotai","tags":["new"],"momme_weight":16}', { id: 4 }],
      ['GET /fabrics?woven_in=Como', [{ id: 3 }], 200, { link: '</fabrics?page=2>; rel="next"' }],
      ['GET /fabrics?page=2', [{ id: 4 }]],
      ['DELETE /fabrics/1', {}],
      ['GET /fabrics/5', { id: 5, lining: { id: 6 } }],
      ['POST /looms {"width":90}', { id: 8 }],
      ['PATCH /looms/8 {"width":95}', {}],
      ['POST /looms/8/thread', {}],
      ['GET /looms/8', { id: 8 }],
      ['GET /looms/9', { id: 9 }],
      ['PATCH /looms/9 {"watts":300}', {}],
      ['GET /looms', [{ id: 9 }]],
      ['DELETE /looms/9', {}],
    ],
    result: {
      fresh: {
        keys: ['dyeRecipe', 'name', 'tags'],
        changed: ['name', 'dyeRecipe'],
        json: { name: 'tweed', tags: ['new'] },
      },
      changes: {
        note: [null, null],
        tags: [['new'], ['new', 'warm']],
        size: [
          { widthCm: 75, unit: 'cm' },
          { widthCm: 150, unit: 'cm' },
        ],
      },
      errors: { name: ['is blank'] },
      named: ['linen', 'function', true, 1],
      crud: [['id', 'width'], true, true, 'Power loom'],
      lookups: 1,
      newByOwnName: 'works',
      state: ['Harris tweed', false, false],
      classes: Array(9).fill(true),
      infersTypes: false,
    },
  },
  transformed: {
    exchanges: [
      [
        'GET /bolts/1',
        { id: 1, lot_no: 'A7', price: 1250, remark: 'damp', depot: { ...depot, doorCode: '1' } },
      ],
      [`PUT /bolts/1 ${JSON.stringify({ lot_no: 'A7', depot, price: 2000 })}`, {}],
    ],
    result: {
      lot: 'A7',
      price: 12.5,
      remark: 'damp',
      depot: { town: 'Ghent', openedAt: time },
      classes: [true, true],
    },
  },
};

/** Asserts that `run`, given the API's URL, makes the script's requests and resolves to its result as JSON. */
export async function assertBehaves(name, run, differences = {}) {
  const { exchanges, result } = scripts[name];
  const requests = [];
  const server = createServer(async (request, response) => {
    for (const allowed of ['allow-origin', 'allow-methods', 'allow-headers', 'expose-headers']) {
      response.setHeader(`access-control-${allowed}`, '*');
    }
    if (request.method === 'OPTIONS') return response.end();
    const [, body, status = 200, headers] = exchanges[requests.length] ?? [];
    requests.push(`${request.method} ${request.url} ${await text(request)}`.trim());
    response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    const seen = await run(`http://127.0.0.1:${server.address().port}`);
    assert.deepEqual(
      requests,
      exchanges.map(([request]) => request),
    );
    assert.deepEqual(JSON.parse(seen), { ...result, ...differences });
  } finally {
    server.close().closeAllConnections();
  }
}
