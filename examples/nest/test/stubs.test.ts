import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Test } from '@nestjs/testing';
import { getTransportToken } from 'kyrie/nest';
import { createStubs } from 'kyrie/testing';
import { AppModule } from '../src/app.module.js';
import { FabricsController } from '../src/fabrics/fabrics.controller.js';
import { Settings } from '../src/settings.js';

test('stubs replace the transport, and the rest of the client is the real one', async () => {
  const stubs = createStubs().get('/fabrics/:id', { id: 7, name: 'linen' });
  const module = await Test.createTestingModule({ imports: [AppModule] })
    .overrideProvider(Settings)
    .useValue({ millUrl: 'https://mill.test/v1', millToken: 'test-token' })
    .overrideProvider(getTransportToken())
    .useValue(stubs.fetch)
    .compile();

  assert.equal((await module.get(FabricsController).show(7)).name, 'linen');
  assert.equal(stubs.requests[0].headers.authorization, 'Bearer test-token');
  stubs.verify();
  await module.close();
});
