import { bearer, type Client, type ClientOptions } from 'kyrie';
import { getClientToken, KyrieModule } from 'kyrie/nest';
import { pool } from 'kyrie/node';
import { expect, test } from 'vitest';
import { reply, serve } from '../support/server.js';
import { listeningApp } from './support.js';

async function appWith(options: ClientOptions) {
  const forRoot = (name: string) => KyrieModule.forRoot({ name, fetch: pool(), ...options });
  const { app } = await listeningApp({ imports: [forRoot('first'), forRoot('second')] });
  const client = (name: string) => app.get<Client>(getClientToken(name));
  return { app, first: client('first'), second: client('second') };
}

const slowly = () => new Promise((resolve) => setTimeout(resolve, 20, {}));

test('calls that wait for a slot finish before the pool closes', async () => {
  const server = await serve(slowly);
  const { app, first } = await appWith({ baseUrl: server.url, concurrency: 1 });
  const calls = Promise.all(['/a', '/b', '/c'].map((path) => first.post(path)));
  await app.close();
  expect(server.lines()).toEqual(['POST /a', 'POST /b', 'POST /c']);
  expect((await calls).map(({ status }) => status)).toEqual([200, 200, 200]);
  await expect(first.get('/')).rejects.toThrow('The pool is closed');
});

test('so do a retry, a call that follows another, and one that needs a second client', async () => {
  const server = await serve(reply(503), slowly);
  const { app, first, second } = await appWith({ baseUrl: server.url, retry: { interval: 50 } });
  const signedIn = second.extend({ auth: bearer(() => first.get('/token').then(() => 'token')) });
  const work = second.get('/a').then(() => signedIn.get('/b'));
  await app.close();
  await work;
  expect(server.lines()).toEqual(['GET /a', 'GET /a', 'GET /token', 'GET /b']);
});
