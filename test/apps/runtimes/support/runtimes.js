import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { launchOptions } from '../../support/chromium.js';

export const root = join(import.meta.dirname, '..');
const bin = (name) => join(root, 'node_modules', '.bin', name);

async function bundle(entry, options) {
  const entryPoints = [join(root, 'app', entry)];
  const shared = { bundle: true, write: false, format: 'esm', target: 'es2022', keepNames: true };
  return (await build({ entryPoints, ...shared, ...options })).outputFiles[0].text;
}

const workerd = (compatibilityDate) => async (api, folder) => {
  // The conditions that Wrangler bundles with.
  const conditions = ['workerd', 'worker', 'browser'];
  writeFileSync(join(folder, 'worker.js'), await bundle('worker.ts', { conditions }));
  writeFileSync(
    join(folder, 'config.capnp'),
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [
      (name = "main", worker = (
        modules = [(name = "worker.js", esModule = embed "worker.js")],
        bindings = [(name = "API_URL", text = "${api.url}")],
        compatibilityDate = "${compatibilityDate}")),
      (name = "internet", network = (allow = ["127.0.0.1/32"]))]);`,
  );
  return [bin('workerd'), 'test', join(folder, 'config.capnp')];
};

/** Each prepares a run against `api` in an empty folder, and gives its command. */
export const runtimes = {
  async Node(api, folder) {
    writeFileSync(
      join(folder, 'main.js'),
      await bundle('main.ts', { platform: 'node', packages: 'external' }),
    );
    return [process.execPath, join(folder, 'main.js'), api.url];
  },
  // These two compile the decorators themselves.
  Bun: (api) => [bin('bun'), 'run', '--no-install', 'app/main.ts', api.url],
  Deno: (api) => [
    bin('deno'),
    'run',
    '--no-lock',
    '--allow-net=127.0.0.1',
    '--allow-env',
    'app/main.ts',
    api.url,
  ],
  workerd: workerd('2026-09-01'),
  'workerd of 2024': workerd('2024-09-23'),
  async Firefox(api, folder) {
    api.servePage(await bundle('page.ts', { minify: true }));
    const { hostname, port } = new URL(api.url);
    const proxy = {
      type: 1,
      http: hostname,
      http_port: +port,
      ssl: hostname,
      ssl_port: +port,
      failover_direct: false,
      allow_bypass: false,
    };
    const lines = Object.entries(proxy).map(
      ([name, value]) => `user_pref("network.proxy.${name}", ${JSON.stringify(value)});`,
    );
    mkdirSync(join(folder, 'profile'));
    writeFileSync(join(folder, 'profile', 'user.js'), lines.join('\n'));
    const firefox = process.env.FIREFOX_PATH || 'firefox-esr';
    return [firefox, '--headless', '--no-remote', '--profile', join(folder, 'profile'), api.url];
  },
  async Chromium(api, folder) {
    api.servePage(await bundle('page.ts', { minify: true }));
    const flags = [
      '--headless',
      '--no-sandbox',
      '--disable-background-networking',
      '--remote-debugging-port=0',
    ];
    const chromium = launchOptions().executablePath ?? 'chromium';
    return [chromium, ...flags, `--proxy-server=${api.url}`, `--user-data-dir=${folder}`, api.url];
  },
};
