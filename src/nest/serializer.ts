import { ClassSerializerInterceptor } from '@nestjs/common';
import { rememberedResponse } from '../client/response/remembered.js';
import { isList, isObject, isPlainObject, setOwn, type PlainObject } from '../common/plain-object.js';
import { unchanged } from '../common/naming.js';
import { planOfValue } from '../model/convert/declared-type.js';
import { attributeDeclarations } from '../model/options.js';
import type { Conversion } from '../model/plan.js';
import { classOf } from '../model/registry.js';
import { isOpaque } from '../model/snapshot.js';

const freeForm: Conversion = { label: 'A response', naming: unchanged };

/** What has been made of each object so far. An entry is there before it is filled, for values that hold themselves. */
type StandIns = Map<unknown, unknown>;

function listStandIn(
  list: unknown[] | Set<unknown> | Map<unknown, unknown>,
  conversion: Conversion,
  seen: StandIns,
): unknown {
  const copy = isList(list) ? new Array<unknown>() : list instanceof Set ? new Set() : new Map();
  seen.set(list, copy);
  let differs = false;
  for (const [key, item] of list.entries()) {
    const safe = withUnlistedSecrets(item, conversion, seen);
    if (isList(copy)) copy.push(safe);
    else if (copy instanceof Set) copy.add(safe);
    else copy.set(key, safe);
    differs ||= !Object.is(safe, item);
  }
  return differs ? copy : list;
}

/** A page's `response` holds the upstream's URL. */
const isPageResponse = (object: PlainObject, name: string): boolean =>
  name === 'response' && isList(object.items) && rememberedResponse(object.items) === object.response;

function objectStandIn(object: PlainObject, conversion: Conversion, seen: StandIns): unknown {
  const mayHaveSecrets = isPlainObject(object) || attributeDeclarations.all(classOf(object)).length > 0;
  const plan = mayHaveSecrets ? planOfValue(conversion, object) : undefined;
  const listed = Object.create(Reflect.getPrototypeOf(object)) as PlainObject;
  const standIn = new Proxy(listed, {
    get: (_, key): unknown => Reflect.get(Object.hasOwn(listed, key) ? listed : object, key),
  });
  seen.set(object, standIn);
  let differs = false;
  for (const [name, item] of Object.entries(object)) {
    const attribute = plan?.byName.get(name);
    const isPrivate = attribute?.secret ?? isPageResponse(object, name);
    if (!isPrivate) setOwn(listed, name, withUnlistedSecrets(item, attribute ?? freeForm, seen));
    differs ||= isPrivate || !Object.is(listed[name], item);
  }
  return differs ? standIn : object;
}

/**
 * The value itself if it holds no secret attribute. Otherwise a stand-in that doesn't list its secrets, though
 * they can still be read by name, as a response class's own `@Expose` or `@Transform` does.
 */
function withUnlistedSecrets(value: unknown, conversion: Conversion, seen: StandIns): unknown {
  if (seen.has(value)) return seen.get(value);
  if (isList(value) || value instanceof Set || value instanceof Map) {
    seen.set(value, listStandIn(value, conversion, seen));
  } else if (isObject(value) && !isOpaque(value)) {
    seen.set(value, objectStandIn(value, conversion, seen));
  } else return value;
  return seen.get(value);
}

/**
 * With `@SerializeOptions({ type })`, Nest copies a record's properties into that class, and asks the record's
 * class nothing. No interceptor or pipe is sure to run before that, so this wraps the serialiser's own method.
 */
export function protectSerializer(): void {
  const { prototype } = ClassSerializerInterceptor;
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is called with its receiver below
  const { transformToPlain } = prototype;
  prototype.transformToPlain = function (value: unknown, options) {
    const safe = options.type ? withUnlistedSecrets(value, freeForm, new Map()) : value;
    return transformToPlain.call(this, safe, options);
  };
}
