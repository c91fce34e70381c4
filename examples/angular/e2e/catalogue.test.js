import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { chromium } from 'playwright-core';
import { launchOptions } from '../../../test/apps/support/chromium.js';
import { startServer } from '../server/server.js';

const browser = await chromium.launch(launchOptions());
after(() => browser.close());

/** The production build in a new tab, on a server of its own. The test fails if the page throws. */
async function openCatalogue(t) {
  const { server, database, url } = await startServer(0);
  const page = await browser.newPage({ viewport: { width: 960, height: 495 }, timezoneId: 'UTC' });
  const [writes, errors] = [[], []];
  page.on('request', (request) => {
    const line = `${request.method()} ${request.url().slice(url.length)} ${request.postData() ?? ''}`;
    if (request.method() !== 'GET') writes.push(line.trim());
  });
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (entry) => entry.text().startsWith('ERROR') && errors.push(entry.text()));
  t.after(async () => {
    await page.close();
    server.close();
    assert.deepEqual(errors, []);
  });
  await page.goto(url);
  return {
    page,
    server,
    writes,
    fabrics: () => database.get('fabrics').value(),
    click: (name) => page.getByRole('button', { name, exact: true }).click(),
    see: (text) => page.getByText(text).first().waitFor(),
    seeNo: (text) => page.getByText(text).first().waitFor({ state: 'detached' }),
    names: () => page.locator('tbody button').allInnerTexts(),
  };
}

test('turns pages and searches', async (t) => {
  const { page, click, see, names } = await openCatalogue(t);
  await see('Page 1 · 14 in all');
  assert.deepEqual(await names(), ['Bouclé', 'Cambric', 'Chiffon', 'Corduroy', 'Damask', 'Denim']);
  await click('Next');
  await see('Flannel');
  await click('Next');
  await see('Tweed');
  assert.deepEqual(await names(), ['Poplin', 'Tweed']);
  assert.ok(await page.getByRole('button', { name: 'Next' }).isDisabled());
  await click('Previous');
  await see('Flannel');
  await page.getByLabel('Search').fill('silk');
  await see('Page 1 · 3 in all');
  assert.deepEqual(await names(), ['Chiffon', 'Habotai', 'Organza']);
});

test('marks an edit, keeps it across pages, and saves only what changed', async (t) => {
  const { page, click, see, seeNo, writes } = await openCatalogue(t);
  await click('Denim');
  await page.getByLabel('Price per metre').fill('19.5');
  await see('Unsaved changes');
  await click('Next');
  await see('Flannel');
  await click('Previous');
  await see('€19.50');
  assert.match(await page.locator('tr.selected').innerText(), /Denim\s*Unsaved/);
  await click('Save');
  await seeNo('Unsaved');
  assert.deepEqual(writes, ['PATCH /api/fabrics/2 {"price_per_metre":19.5}']);
});

test("shows the server's messages under their fields, until the edit is undone", async (t) => {
  const { page, click, see, seeNo } = await openCatalogue(t);
  await click('Chiffon');
  await page.getByLabel('Name').fill('Organza');
  await page.getByLabel('Price per metre').fill('0');
  await click('Save');
  await see('Another fabric has this name.');
  assert.equal(await page.locator('#price-errors').innerText(), 'The price must be above zero.');
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
  await click('Undo');
  await seeNo('Another fabric has this name.');
  await seeNo('Unsaved');
  assert.equal(await page.getByLabel('Name').inputValue(), 'Chiffon');
});

test('creates, reloads and deletes', async (t) => {
  const { page, click, see, writes, fabrics } = await openCatalogue(t);
  await click('New fabric');
  await page.getByLabel('Name').fill('Batiste');
  await page.getByLabel('Price per metre').fill('9');
  await click('Save');
  await see('15 in all');
  fabrics().at(-1).name = 'Baize';
  await click('Reload');
  await see('Baize');
  await click('Delete');
  await see('14 in all');
  assert.deepEqual(writes, [
    'POST /api/fabrics {"name":"Batiste","fibre":"cotton","price_per_metre":9}',
    'DELETE /api/fabrics/15',
  ]);
});

test('keeps an edit that could not be sent', async (t) => {
  const { page, server, click, see } = await openCatalogue(t);
  await click('Denim');
  await page.getByLabel('Name').fill('Chambray');
  server.close().closeAllConnections();
  await click('Save');
  await see('network error');
  await see('Unsaved changes');
});

test('a newer search cancels the request of the last', async (t) => {
  const { page, see } = await openCatalogue(t);
  await see('14 in all');
  const isSlow = (request) => request.url().includes('q=wool');
  await page.route(/q=wool/, () => undefined);
  await Promise.all([page.waitForRequest(isSlow), page.getByLabel('Search').fill('wool')]);
  await Promise.all([page.waitForEvent('requestfailed', isSlow), page.getByLabel('Search').fill('linen')]);
  await see('3 in all');
});
