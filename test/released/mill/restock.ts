import { createApi, type ApiOptions } from './sdk/index.js';

/** Adds ten metres to every bolt of silk. */
export async function restock(options: ApiOptions): Promise<void> {
  const api = createApi(options);
  for await (const fabric of api.Fabric.all({ fibre: 'silk' })) {
    fabric.bolt.lengthM += 10;
    await fabric.save();
  }
}
