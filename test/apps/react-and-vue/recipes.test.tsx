import { focusManager, QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { cleanup, configure, fireEvent, render, screen, waitFor } from '@testing-library/react';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { StrictMode } from 'react';
import { afterAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { createApp, h, shallowRef } from 'vue';

let names: Record<string, string>;
let requests: string[];
let writesMayGoOn: Promise<void> | undefined;

const server = createServer(async (request, response) => {
  const id = request.url!.split('/').at(-1)!;
  const sent = await text(request);
  const answer = (status: number, body: object) =>
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  requests.push(`${request.method} ${request.url} ${sent}`.trim());
  if (request.method === 'PATCH') {
    await writesMayGoOn;
    const { name } = JSON.parse(sent) as { name: string };
    if (name === 'wool') return answer(422, { errors: { name: ['is taken'] } });
    if (name === 'ermine') return answer(403, { message: 'not for you' });
    names[id] = name.toUpperCase();
  }
  return answer(200, { id: Number(id), name: names[id] });
});
await once(server.listen(0, '127.0.0.1'), 'listening');
afterAll(() => server.close().closeAllConnections());

// The recipes' base URL is relative to the page, so they load once the page has its address.
declare const jsdom: { reconfigure(options: { url: string }): void };
jsdom.reconfigure({ url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/` });
const { Fabric } = await import('./.scratch/fabric.js');
const { FabricPage } = await import('./.scratch/fabric-page.js');
const { default: FabricEditor } = await import('./.scratch/FabricEditor.vue');

configure({ asyncUtilTimeout: 30_000 });
beforeEach(() => {
  [names, requests, writesMayGoOn] = [{ 1: 'silk', 2: 'wool', 3: 'linen' }, [], undefined];
});

/** Each shows the editor of a fabric, and gives a function that shows another in its place. */
const frameworks = {
  React(first: number) {
    const queries = new QueryClient();
    const page = (id: number) => (
      <StrictMode>
        <QueryClientProvider client={queries}>
          <FabricPage id={id} />
        </QueryClientProvider>
      </StrictMode>
    );
    const { rerender } = render(page(first));
    onTestFinished(cleanup);
    return async (id: number) => rerender(page(id));
  },
  async Vue(first: number) {
    const fabric = shallowRef(await Fabric.find({ id: first }));
    const app = createApp(() => h(FabricEditor, { fabric: fabric.value }));
    app.mount(document.body.appendChild(document.createElement('div')));
    onTestFinished(() => app.unmount());
    return async (id: number) => void (fabric.value = await Fabric.find({ id }));
  },
};

const button = () => screen.getByRole<HTMLButtonElement>('button');

async function rename(from: string, value: string) {
  fireEvent.input(await screen.findByDisplayValue(from), { target: { value } });
  await waitFor(() => expect(button().disabled).toBe(false));
}

describe.each(['React', 'Vue'] as const)('%s', (framework) => {
  test("shows a refusal, a failure, the saving state and the server's value", async () => {
    const show = await frameworks[framework](2);
    await screen.findByDisplayValue('wool');
    await show(1);
    await rename('silk', 'wool');
    fireEvent.click(button());
    await screen.findByText('is taken');
    await rename('wool', 'ermine');
    fireEvent.click(button());
    await screen.findByText(/^Fabric\.save: .*403/);

    const { promise, resolve } = Promise.withResolvers<undefined>();
    writesMayGoOn = promise;
    await rename('ermine', 'satin');
    fireEvent.click(button());
    await screen.findByText('Saving…');
    resolve(undefined);
    await screen.findByDisplayValue('SATIN');
    await screen.findByText('Save');
    expect([button().disabled, screen.getByRole('alert').textContent]).toEqual([true, '']);
    expect(requests.at(-1)).toBe('PATCH /api/fabrics/1 {"name":"satin"}');
  });
});

test("TanStack Query's refetch brings fresh data, and loses no edit", async () => {
  const refocus = () => [false, true].forEach((isFocused) => focusManager.setFocused(isFocused));
  frameworks.React(3);
  await screen.findByDisplayValue('linen');
  names[3] = 'lawn';
  refocus();
  await rename('lawn', 'cambric');
  names[3] = 'cambric-2';
  const before = requests.length;
  refocus();
  await waitFor(() => expect(requests).toHaveLength(before + 1));
  fireEvent.click(button());
  await screen.findByDisplayValue('CAMBRIC');
});
