import assert from 'node:assert/strict';
import { createClient, Get, Model, Patch, Read, Resource, Write, type Action, type One } from 'kyrie';
import { createStubs, networkError, reply } from 'kyrie/testing';

@Resource()
class Fabric extends Model<Fabric> {
  @Read() readonly id!: number;
  @Write() name!: string;

  @Get('/fabrics/:id') static find: One<Fabric, { id: number }>;
  @Patch('/fabrics/:id') save!: Action;
}

const stubs = createStubs();
const api = createClient({
  baseUrl: 'https://api.example.com/v1',
  fetch: stubs.fetch,
  retry: { interval: 0 },
});

stubs.get('/fabrics/:id', { id: 1, name: 'silk' });
stubs.patch('/fabrics/:id', reply(422, { errors: { name: ['is taken'] } }));

const silk = await Fabric.using(api).find({ id: 1 });
assert.equal(await silk.update({ name: 'wool' }), false);
assert.deepEqual(stubs.requests[1]?.body, { name: 'wool' });
stubs.verify();

stubs.get('/fabrics', networkError(), reply(429, {}, { headers: { 'Retry-After': '0' } }), [{ id: 1 }]);
stubs.get('/fabrics/:id', ({ params }) => (params.id === '1' ? { id: 1 } : reply(404)));
