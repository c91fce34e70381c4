import { suggestion } from '../config/nearest.js';
import { propertiesOf } from '../openapi/shape.js';
import { fieldsOf } from '../paging/signs.js';
import type { Call } from './call.js';
import { entryOf, type Family } from './family.js';

/** Refuses an entry under `resources` that has had no effect. */
export function checkResourceEntries(calls: readonly Call[], families: readonly Family[]): void {
  for (const entry of new Set(calls.flatMap(({ choice }) => choice.resource ?? []))) {
    const own = calls.filter(({ choice }) => choice.resource === entry).map(({ operation }) => operation);
    const returned = own
      .flatMap(({ result }) => fieldsOf((result.immediateContent ?? result.content)?.shape))
      .map(({ path }) => path);
    const taken = own.flatMap(({ body }) => propertiesOf(body?.shape)).map(({ key }) => key);
    const { unwrap, wrap, payload } = entry;
    if (unwrap !== undefined && !returned.includes(unwrap))
      throw entry.mistake(
        ['unwrap'],
        `no response at this path has "${unwrap}"; ${suggestion(unwrap, returned)}`,
      );
    if (wrap !== undefined && !taken.includes(wrap))
      throw entry.mistake(['wrap'], `no request at this path has "${wrap}"; ${suggestion(wrap, taken)}`);
    const served = families.filter((one) => entryOf(one) === entry);
    if (served.length === 0)
      throw entry.mistake(
        [],
        'no response at this path shows a record; set "unwrap", or describe one with an overlay',
      );
    if (payload !== undefined && !served.some(({ save }) => save))
      throw entry.mistake(['payload'], 'the resource has no save; remove the key');
  }
}
