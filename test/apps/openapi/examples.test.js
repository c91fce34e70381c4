import assert from 'node:assert/strict';
import { existsSync, readdirSync } from 'node:fs';
import { test } from 'node:test';
import { callEveryOperation, operationsIn, reported } from './every-operation.js';
import { createProject, decoratorModes, inPackage, readJson } from './project.js';

const project = createProject();
const examples = inPackage('@readme/oas-examples');
const documents = ['2.0', '3.0', '3.1'].flatMap((version) =>
  readdirSync(`${examples}/${version}/json`, { recursive: true })
    .filter((file) => file.endsWith('.json'))
    .map((file) => ({
      name: `${version}-${file.replace('.json', '').replace(/\W/g, '-')}`,
      json: `${examples}/${version}/json/${file}`,
      yaml: `${examples}/${version}/yaml/${file.replace(/json$/, 'yaml')}`,
    })),
);
const reports = new Map();

test('there are documents to try', () => assert.ok(documents.length > 50));

for (const { name, json, yaml } of documents) {
  test(`${name} has every operation`, () => {
    // Some of the YAML copies differ from the JSON ones, which then replace their SDKs.
    const fromYaml = existsSync(yaml) ? project.generate(yaml, name) : undefined;
    reports.set(name, project.generate(json, name));
    assert.deepEqual(reported(reports.get(name)), operationsIn(readJson(json)));
    if (fromYaml) assert.equal(fromYaml.operations.length, reports.get(name).operations.length);
  });
}

for (const mode of Object.keys(decoratorModes)) {
  test(`the SDKs compile with ${mode} decorators, and every operation can be called`, async () => {
    project.compile(mode);
    for (const [name, report] of reports) {
      await callEveryOperation(await project.load(mode, name), project.folderOf(name), report);
    }
  });
}
