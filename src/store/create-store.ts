import { settingsOf, type Client } from '../client/create-client.js';
import { quietly } from '../client/observers/observer.js';
import { describe } from '../common/describe.js';
import { DecodeError, DefinitionError, ParamError } from '../common/errors.js';
import { isObject, type PlainObject } from '../common/plain-object.js';
import { storeKey, type StoreEvent, type StoreSettings } from '../endpoint/record-store.js';
import { decodeInstance } from '../model/convert/decode.js';
import { identifyingNames } from '../model/identity.js';
import { Merge } from '../model/merge/merge.js';
import { mergeWire } from '../model/merge/merge-wire.js';
import { missingResource, planFor, planOf, type Plan } from '../model/plan.js';
import { stateOf, tracked } from '../model/record-state.js';
import type { Class } from '../model/registry.js';
import { scopeForGiven } from '../model/scope.js';
import { givenWire } from '../model/wire-shape.js';
import { HeldRecords } from './held-records.js';
import { SharedRequests } from './shared-requests.js';

/** Keeps one object for each record that comes through its client. It belongs to one user. */
export interface Store {
  /** Use it as any client: `Fabric.using(store.client)`. A client that is extended from it has no store. */
  readonly client: Client;
  /** The record with this id, if the store holds it and it is not destroyed. Nothing is sent. */
  peek<Instance extends object>(type: Class<Instance>, params: object): Instance | undefined;
  /** Takes a record in the API's shape, as from a socket. Edits are kept. `params` gives its `@Param` values. */
  push<Instance extends object>(type: Class<Instance>, json: unknown, params?: object): Instance;
  /** Listens for writes through the store, and for pushes. Returns a function that stops. */
  on(event: StoreEvent, listener: (record: object) => unknown): () => void;
  /** Forgets every record, and what the calls in flight will bring, as for a sign-out. */
  clear(): void;
}

function resourcePlan(type: Class): Plan {
  if (typeof type !== 'function')
    throw new ParamError(`A store takes a resource class, not ${describe(type)}`);
  const plan = planOf(type);
  if (!plan.isResource) throw missingResource(type);
  return plan;
}

function checkedParams(params: unknown): PlainObject {
  if (isObject(params)) return params;
  throw new ParamError(`The parameters must be an object, such as { id }, not ${describe(params)}`);
}

const idsOf = (plan: Plan): string => identifyingNames(plan).join(' and ') || 'an id, which the class lacks';

/** Makes a store over a client. The client itself stays as it is. */
export function createStore(base: Client): Store {
  settingsOf(base);
  const client = base.extend({});
  const listeners: Record<StoreEvent, Set<{ listener: (record: object) => unknown }>> = {
    created: new Set(),
    updated: new Set(),
    destroyed: new Set(),
  };
  const emit = (event: StoreEvent, record: object): void => {
    for (const { listener } of [...listeners[event]]) quietly(() => listener(record));
  };
  const requests = new SharedRequests();
  let records = new HeldRecords(client, emit);

  const settings: StoreSettings = settingsOf(client);
  settings.intercept = (spec, reading, next) => requests.send(spec, reading, next);
  settings[storeKey] = ({ record }) => {
    if (!record) return records;
    // A record from before `clear` stays with the forgotten ones, as do those that it loads.
    const state = stateOf(record);
    const own = (state.store ??= records);
    return own instanceof HeldRecords && own.client === client ? own.startCall(record) : undefined;
  };

  return {
    client,

    peek<Instance extends object>(type: Class<Instance>, params: object) {
      const plan = resourcePlan(type);
      const key = records.indexFor(plan).keyIn(checkedParams(params));
      if (key === undefined) throw new ParamError(`peek needs ${idsOf(plan)} to find a ${plan.type.name}`);
      const record = records.find(plan, key, checkedParams(params));
      return record && !stateOf(record).isDestroyed ? (record as Instance) : undefined; // It is of that class.
    },

    push<Instance extends object>(type: Class<Instance>, json: unknown, params: object = {}) {
      const plan = resourcePlan(type);
      const scope = scopeForGiven(plan, { client, declared: plan.options.client }, checkedParams(params));
      const merge = new Merge(records);
      // A read that started before this news must not answer a call that starts after it.
      requests.forget();
      const [event, record] = merge.run((): [StoreEvent, unknown] => {
        const wire = givenWire(plan, json, 'push');
        const fresh = tracked(decodeInstance(plan, wire, scope));
        const key = records.indexFor(planFor(fresh)).keyOf(fresh);
        if (key === undefined)
          throw new DecodeError(`push needs ${idsOf(plan)} to tell which ${plan.type.name} it was given`);
        const held = records.find(planFor(fresh), key, fresh);
        // News of a few fields may lack the one that picks the subclass.
        if (held && planFor(held) !== planFor(fresh)) return ['updated', mergeWire(held, json)];
        return [held ? 'updated' : 'created', merge.keepRecords(undefined, fresh)];
      });
      emit(event, tracked(record));
      return record as Instance; // It is of that class.
    },

    on(event, listener) {
      if (!Object.hasOwn(listeners, event)) {
        throw new DefinitionError(
          `A store has no event ${describe(event)}. Use one of: created, updated, destroyed.`,
        );
      }
      const entry = { listener };
      listeners[event].add(entry);
      return () => void listeners[event].delete(entry);
    },

    clear() {
      records.close();
      records = new HeldRecords(client, emit);
      requests.forget();
    },
  };
}
