import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { test } from 'node:test';
import { createProject, inPackage, readJson } from './project.js';

const project = createProject();
const versions = ['2.0', '3.0', '3.1'];
const documentFor = (version) => inPackage(`@readme/oas-examples/${version}/json/petstore.json`);
const reports = new Map(
  versions.map((version) => [version, project.generate(documentFor(version), version)]),
);
project.compile('standard');

/** Prism refuses any body for a Swagger operation without `consumes`, where JSON is the usual reading. */
function prismDocumentFor(version) {
  if (version !== '2.0') return documentFor(version);
  const copy = project.folderOf('swagger.json');
  writeFileSync(copy, JSON.stringify({ ...readJson(documentFor(version)), consumes: ['application/json'] }));
  return copy;
}

/** Starts Prism, and collects its verdict on each request. */
function startPrism(context, document) {
  const args = [
    inPackage('@stoplight/prism-cli/dist/index.js'),
    'mock',
    '--host',
    '127.0.0.1',
    '--port',
    '0',
    document,
  ];
  const prism = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  context.after(() => prism.kill());
  const verdicts = [];
  return new Promise((resolve, reject) => {
    prism.on('exit', () => reject(new Error('Prism stopped')));
    createInterface({ input: prism.stdout }).on('line', (line) => {
      const baseUrl = /listening on (http:\/\/[\d.:]+)/.exec(line)?.[1];
      if (baseUrl) resolve({ baseUrl, nextVerdict: () => verdictAfter(verdicts) });
      const verdict = /request (passed|did not pass) the validation rules/i.exec(line)?.[1];
      if (verdict) verdicts.push(verdict);
    });
  });
}

async function verdictAfter(verdicts) {
  while (verdicts.length === 0) await new Promise((resolve) => setTimeout(resolve, 5));
  return verdicts.shift();
}

function callsOn({ Pet, Order, User, StoreApi }, version) {
  const pet = () =>
    Pet.fromWire({ id: 1, name: 'Rex', photoUrls: ['a.png'], category: { id: 1, name: 'dogs' } });
  const ann = { username: 'ann', firstName: 'Ann', password: 'secret' };
  const user = () => User.fromWire(ann);
  return {
    'Pet.create': () =>
      new Pet({ name: 'Rex', photoUrls: [], tags: [{ name: 'good' }], status: 'sold' }).create(),
    'Pet.save': () => pet().update({ name: 'Max' }),
    'Pet.find': () => Pet.find({ id: 1 }),
    'Pet.findPetsByStatus': () => Pet.findPetsByStatus({ status: ['available', 'sold'] }),
    'Pet.findPetsByTags': () => Pet.findPetsByTags({ tags: ['a', 'b'] }),
    'Pet.updatePetWithForm': () => pet().updatePetWithForm({ name: 'Max', status: 'sold' }),
    'Pet.uploadFile': () => {
      const file = new File(['png'], 'rex.png');
      return pet().uploadFile(version === '3.1' ? { body: file } : { file });
    },
    'Pet.destroy': () => pet().destroy({ apiKey: 'key' }),
    'StoreApi.getInventory': () => StoreApi.getInventory(),
    'Order.create': () =>
      new Order({ petId: 1, quantity: 2, shipDate: new Date(), status: 'placed' }).create(),
    'Order.find': () => Order.find({ id: 1 }),
    'Order.destroy': () => Order.fromWire({ id: 1 }).destroy(),
    'User.create': () => new User(ann).create(),
    'User.createUsersWithArrayInput': () => User.createUsersWithArrayInput({ body: [ann] }),
    'User.createUsersWithListInput': () => User.createUsersWithListInput({ body: [ann] }),
    'User.loginUser': () => User.loginUser({ username: 'ann', password: 'secret' }),
    'User.logoutUser': () => User.logoutUser(),
    'User.find': () => User.find({ username: 'ann' }),
    'User.save': () => user().update({ lastName: 'Lee' }),
    'User.destroy': () => user().destroy(),
  };
}

for (const version of versions) {
  test(`Prism accepts every call of the Petstore ${version} SDK`, { timeout: 120_000 }, async (context) => {
    const { baseUrl, nextVerdict } = await startPrism(context, prismDocumentFor(version));
    const { createApi } = await project.load('standard', version);
    const api = createApi({ baseUrl, petstoreAuth: 'token', apiKey: 'key', retry: false });
    const calls = callsOn(api, version);

    for (const { class: name, member } of reports.get(version).operations) {
      // For some operations the document has no successful response that Prism could give.
      await calls[`${name}.${member}`]().catch((error) => assert.ok(error.status, error));
      assert.equal(await nextVerdict(), 'passed', `${name}.${member}`);
    }

    await new api.Pet({ photoUrls: [] }).create().catch(() => undefined);
    assert.equal(await nextVerdict(), 'did not pass', 'a pet without a name');
  });
}
