// A customer of the shop, on the SDK that `kyrie init` generates from the shop's document.
import { createClient, NotFoundError } from 'kyrie';
import { Fabric } from './api/index.js';

const Fabrics = Fabric.using(createClient({ baseUrl: process.argv[2] ?? 'http://127.0.0.1:3000' }));

for (const name of ['wool', 'linen']) {
  await new Fabrics({ name, width: { amount: 150, unit: 'cm' }, dyeRecipe: 'madder root' }).create();
}
const fabrics = await Fabrics.all().toArray();
console.log('Listed', fabrics.map(({ name }) => name).join(', '));

const fabric = await Fabrics.find({ id: 2 });
if (!(await fabric.update({ name: 'silk' }))) console.log('Refused', JSON.stringify(fabric.errors));
if (await fabric.update({ name: 'tweed' })) console.log('Renamed to', fabric.name);

await fabric.destroy();
await Fabrics.find({ id: 2 }).catch((error: unknown) => console.log('Gone', error instanceof NotFoundError));
