import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { chromium } from 'playwright-core';
import { launchOptions } from '../../../test/apps/support/chromium.js';
import { startServer } from '../server/server.js';

const browser = await chromium.launch(launchOptions());
after(() => browser.close());

/** The production build in a new tab, on a server of its own. The test fails if the page throws. */
async function openCatalogue(t, path = '/') {
  const { server, database, url } = await startServer(0);
  const page = await browser.newPage({ viewport: { width: 1040, height: 622 }, timezoneId: 'UTC' });
  const [reads, writes, errors] = [[], [], []];
  page.on('request', (request) => {
    const line = `${request.method()} ${request.url().slice(url.length)} ${request.postData() ?? ''}`;
    if (line.includes('/api/')) (request.method() === 'GET' ? reads : writes).push(line.trim());
  });
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (entry) => entry.text().startsWith('ERROR') && errors.push(entry.text()));
  t.after(async () => {
    await page.close();
    server.close();
    assert.deepEqual(errors, []);
  });
  await page.goto(url + path);
  const named = (name) =>
    page.getByRole('button', { name, exact: true }).or(page.getByRole('link', { name, exact: true }));
  return {
    page,
    server,
    reads,
    writes,
    stored: (name) => database.get('fabrics').find({ name }).value(),
    click: (name) => named(name).click(),
    field: (label) => page.getByLabel(label, { exact: true }),
    see: (text) => page.getByText(text).first().waitFor(),
    seeNo: (text) => page.getByText(text).first().waitFor({ state: 'detached' }),
    seeFocusOn: (selector) => page.locator(`${selector}:focus`).waitFor(),
    names: () => page.locator('tbody a').allInnerTexts(),
    /** Answers the next dialog. Gives its message, or its type where it has none. */
    answer: (choice) =>
      page
        .waitForEvent('dialog')
        .then(async (dialog) => (await dialog[choice](), dialog.message() || dialog.type())),
    /** Holds back the requests that match until the function that it gives is called. */
    async hold(pattern) {
      const { promise, resolve } = Promise.withResolvers();
      await page.route(pattern, (route) => promise.then(() => route.continue()), { times: 1 });
      return resolve;
    },
    screenshot: (name) =>
      process.env.SCREENSHOTS && page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` }),
  };
}

const denim = '/fabrics/5';

test('jumps to a page in one request, and shows the last one meanwhile', async (t) => {
  const { page, click, see, names, reads, hold, screenshot } = await openCatalogue(t);
  await see('41 in all');
  await screenshot('table');
  assert.deepEqual(await page.locator('nav a').allInnerTexts(), ['1', '2', '3', '4', '5']);
  const release = await hold(/_page=4/);
  await click('Page 4');
  await page.locator('[aria-busy=true]').waitFor();
  assert.equal((await names())[0], 'Baize');
  release();
  await see('Voile');
  assert.deepEqual(
    reads.map((line) => /_page=(\d)/.exec(line)?.[1] ?? '1'),
    ['1', '4'],
  );
  await page.reload();
  await see('Voile');
});

test('a filter starts at the first page, and a newer search cancels the last', async (t) => {
  const { page, field, see, names } = await openCatalogue(t, '/fabrics?page=3');
  await field('Filter by fibre').selectOption('silk');
  await see('10 in all');
  const isSlow = (request) => request.url().includes('q=ta');
  await page.route(/q=ta/, () => undefined);
  await Promise.all([page.waitForRequest(isSlow), field('Search').fill('ta')]);
  await Promise.all([page.waitForEvent('requestfailed', isSlow), field('Search').fill('ch')]);
  await see('2 in all');
  assert.deepEqual(await names(), ['Charmeuse', 'Chiffon']);
});

test('the table shows an edit, keeps it across pages, and only the change is saved', async (t) => {
  const { page, click, field, see, seeNo, writes, hold, stored } = await openCatalogue(t);
  await click('Calico');
  await field('Price per metre').fill('19.5');
  await see('€19.50');
  await click('Page 2');
  await see('Denim');
  await click('Page 1');
  await see('€19.50');
  assert.match(await page.locator('tr.selected').innerText(), /Calico\s*Unsaved/);
  const release = await hold(/api\/fabrics\/2$/);
  await click('Save');
  await see('Saving…');
  release();
  await seeNo('Unsaved');
  await seeNo('Saving…');
  assert.deepEqual(writes, ['PATCH /api/fabrics/2 {"price_per_metre":19.5}']);
  assert.equal(stored('Calico').price_per_metre, 19.5);
});

test("each of the server's messages stays under its field until that is edited", async (t) => {
  const { page, click, field, see, seeNo, seeFocusOn, screenshot } = await openCatalogue(t);
  await click('Cambric');
  await field('Name').fill('Chiffon');
  await field('Price per metre').fill('0');
  await click('Save');
  await see('Another fabric has this name.');
  await seeFocusOn('#name');
  await screenshot('angular');
  await field('Name').fill('Chambray');
  await seeNo('Another fabric has this name.');
  assert.equal(await page.locator('#price-errors').innerText(), 'The price must be above zero.');
  await click('Undo');
  await seeNo('The price must be above zero.');
  await seeNo('Unsaved');
  assert.equal(await field('Name').inputValue(), 'Cambric');
});

for (const [choice, name] of [
  ['Save my changes', 'Chambray'],
  ['Load theirs', 'Denim'],
]) {
  test(`a conflict is settled by "${choice}"`, async (t) => {
    const { click, field, see, seeNo, stored, screenshot } = await openCatalogue(t, `${denim}?page=2`);
    await field('Name').fill('Chambray');
    Object.assign(stored('Denim'), { price_per_metre: 99, version: 2 });
    await click('Save');
    await see('Someone else has changed this fabric');
    await screenshot('conflict');
    await click(choice);
    await seeNo('Unsaved');
    await seeNo('Someone else has changed this fabric');
    assert.deepEqual(
      [await field('Name').inputValue(), await field('Price per metre').inputValue()],
      [name, '99'],
    );
    assert.equal(stored(name).price_per_metre, 99);
  });
}

test('creates and deletes by keyboard alone, and the table follows', async (t) => {
  const { page, see, seeFocusOn, answer, writes } = await openCatalogue(t);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await see('41 in all');
  await press('Tab', 'Tab', 'Tab', 'Enter');
  await seeFocusOn('#name');
  await press('Enter');
  await see('Give the fabric a name.');
  await page.keyboard.type('Alpaca');
  await press('Tab', 'w', 'Tab', '6', '0', 'Tab', 'Space', 'Tab', 'Enter');
  await see('42 in all');
  await see('Saved');
  await seeFocusOn('#name');
  assert.match(await page.locator('tr.selected').innerText(), /Alpaca\s+wool\s+Sold out\s+€60.00/);
  const question = answer('accept');
  await press(...Array(6).fill('Tab'), 'Enter');
  assert.equal(await question, 'Delete Alpaca?');
  await see('41 in all');
  await seeFocusOn('.listing');
  assert.deepEqual(writes, [
    'POST /api/fabrics {"name":"Alpaca","fibre":"wool","price_per_metre":60,"in_stock":false}',
    'DELETE /api/fabrics/42',
  ]);
});

test("deleting a page's only fabric turns back a page", async (t) => {
  const { page, click, see, answer } = await openCatalogue(t, '/fabrics?page=5');
  await click('Worsted');
  await Promise.all([answer('accept'), click('Delete')]);
  await see('Voile');
  await page.waitForURL(/\/fabrics\?page=4$/);
});

test('warns before unsaved edits are left', async (t) => {
  const { page, click, field, see, seeNo, answer, writes } = await openCatalogue(t);
  await click('Calico');
  await field('Name').click();
  await field('Name').fill('Chintz');
  const [question] = await Promise.all([answer('dismiss'), click('Canvas')]);
  assert.equal(question, 'Discard your unsaved changes?');
  assert.equal(await field('Name').inputValue(), 'Chintz');
  const [kind] = await Promise.all([
    answer('dismiss'),
    page.evaluate(() => void setTimeout(() => location.reload())),
  ]);
  assert.equal(kind, 'beforeunload');
  await Promise.all([answer('accept'), click('Canvas')]);
  await seeNo('Chintz');
  await see('Calico');
  assert.deepEqual(writes, []);
});

test('keeps an edit that could not be sent, and errors name the class though it is minified', async (t) => {
  const { page, server, click, field, see, screenshot } = await openCatalogue(t, '/fabrics/999');
  await see(/^Fabric\.find: GET .*404/);
  await click('Calico');
  await field('Name').fill('Chintz');
  await page.setViewportSize({ width: 390, height: 900 });
  server.close().closeAllConnections();
  await click('Save');
  await see(/^\s*Fabric\.save: PATCH .*network error/);
  await see('Unsaved changes');
  await screenshot('phone');
});
