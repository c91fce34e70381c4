import { createClient } from 'kyrie';
import { Loom, PowerLoom } from './loom.js';
import { Fabric, Silk, Size } from './fabric.js';
import { Mill } from './mill.js';

function newByOwnName() {
  try {
    return Fabric.unnamed().tags.length === 0 ? 'works' : 'loses its attributes';
  } catch (error) {
    return String(error).includes('Write new this()') ? 'is refused' : String(error);
  }
}

/** Uses the models as an application does, and returns what it saw. `hold` may put a record behind a proxy. */
export async function run(baseUrl: string, hold = <Held extends object>(record: Held): Held => record) {
  const client = createClient({ baseUrl });
  const [Fabrics, Silks] = [Fabric.using(client), Silk.using(client)];

  const tweed = hold(new Fabrics({ name: 'tweed', dyeRecipe: 'lichen' }));
  const fresh = {
    keys: Object.keys(tweed).sort(),
    changed: Object.keys(tweed.changes),
    json: tweed.toJSON(),
  };
  await tweed.save();
  tweed.tags.push('warm');
  tweed.size!.widthCm = 150;
  tweed.note = null;
  const changes = JSON.parse(JSON.stringify(tweed.changes)) as unknown;
  await tweed.save();
  await tweed.save();
  await tweed.update({ name: '' });
  const { errors } = tweed;
  tweed.rollback();
  await tweed.mill!.update({ town: 'Stornoway' });
  await tweed.reload();
  await new Fabrics({ id: 2 }).update({ name: 'loden' });

  const { find } = Silks;
  const silk = hold(await find({ id: 3 }));
  await silk.update({ mommeWeight: 19 });
  await silk.degum();
  await new Silks({ name: 'habotai' }).create();
  const listed = await Silks.all({ wovenIn: 'Como' }).toArray();
  await tweed.destroy();

  const first = await Fabric.firstOf(client);
  const loom = hold(new (Loom.using(client))({ width: 90 }));
  await loom.save();
  await loom.update({ width: 95 });
  await loom.thread();
  await loom.reload();
  const powered = await PowerLoom.using(client).find({ id: 9 });
  await powered.update({ watts: 300 });
  const looms = await PowerLoom.using(client).all().toArray();
  await powered.destroy();

  const named = Fabric.named('linen');
  return {
    fresh,
    changes,
    errors,
    named: [named.name, typeof named.save, named.isDirty, named.show()],
    crud: [
      Object.keys(loom).sort(),
      powered instanceof PowerLoom,
      looms[0] instanceof PowerLoom,
      PowerLoom.name,
    ],
    lookups: Fabric.lookups,
    newByOwnName: newByOwnName(),
    state: [tweed.name, tweed.isDirty, tweed.isPersisted],
    classes: [
      tweed.createdAt instanceof Date,
      tweed.size instanceof Size,
      tweed.mill instanceof Mill,
      tweed.mill?.bestSeller instanceof Fabric,
      first instanceof Fabric,
      first.lining instanceof Fabric,
      silk instanceof Silk,
      ...listed.map((each) => each instanceof Silk),
    ],
    infersTypes: tweed.inspectedAt instanceof Date,
  };
}
