import { fieldNames } from '../names/field-names.js';
import type { NamePool } from '../names/name-pool.js';
import { memberName } from '../names/words.js';
import {
  alternativesOf,
  isNullable,
  itemsOf,
  present,
  propertyOf,
  type ObjectShape,
  type Property,
  type Shape,
} from '../openapi/shape.js';
import type { Attribute } from './class-plan.js';
import type { Family } from './family.js';
import { inputFormOf } from './input-form.js';
import { mergeObjects, recordOf } from './merge-shapes.js';
import { isAlike, replacementsAmong } from './roles.js';
import { twoWayShape } from './two-way-shape.js';

function merged(objects: (ObjectShape | undefined)[]): readonly Property[] {
  const distinct = [...new Set(objects)].filter((object) => object !== undefined);
  return (distinct.length === 1 && distinct[0] ? distinct[0] : mergeObjects(distinct)).properties();
}

/** What the family's responses hold. A property is required only if every one of them promises it. */
function returnedProperties({ record, all, create, save }: Family): readonly Property[] {
  const listed = recordOf(all?.response && itemsOf(all.response.shape));
  const written = [create, save].map((write) => recordOf(write?.call.response?.shape));
  const isFuller = (view: ObjectShape | undefined) =>
    isAlike(view, record) && (view?.properties().length ?? 0) >= record.properties().length;
  return merged([record, listed, ...written.filter(isFuller)]);
}

/** Twilio returns `friendly_name` and takes `FriendlyName`: one attribute, if nothing else has that name. */
function counterpart(
  property: Property,
  taken: Map<string, Property>,
  returned: readonly Property[],
): Property | undefined {
  if (taken.has(property.key) || property.readOnly) return taken.get(property.key);
  const name = memberName(property.key);
  const alike = [...taken.values()].find(({ key }) => memberName(key) === name);
  return alike && !returned.some(({ key }) => key === alike.key) ? alike : undefined;
}

/** One shape for both ways, if there is one. */
function sharedShape(property: Property, input: Property): Shape | undefined {
  const both = twoWayShape(property.shape, input.shape);
  // An object that is marked as read-only keeps the type that it is read as.
  const isPlainValue = alternativesOf(itemsOf(property.shape) ?? property.shape).every(
    ({ kind }) => kind !== 'object' && kind !== 'list' && kind !== 'unknown',
  );
  if (property.readOnly) return both && isPlainValue ? property.shape : undefined;
  // Where a value always comes back, `null` in a request only means "no change".
  const isAlwaysThere = property.required && !isNullable(property.shape) && property.shape.kind !== 'unknown';
  return both && isAlwaysThere ? present(both) : both;
}

function takesAnyKeys({ shape }: Property): boolean {
  const object = present(itemsOf(shape) ?? shape);
  return object.kind === 'object' && !object.isClosed && object.properties().length === 0;
}

const requires = (body: ObjectShape | undefined, key: string) =>
  body?.properties().some((one) => one.key === key && one.required && !one.readOnly) ?? false;

/** How an attribute that carries `input` is sent. */
function sending({ create, save }: Family, { key }: Property) {
  return {
    decorator: 'Write' as const,
    isCreateOnly: save !== undefined && !save.body.properties().some((one) => one.key === key),
    isNeeded: requires(create?.body, key),
  };
}

/** All that the bodies say about a field. A merged shape keeps only the first description. */
function descriptionsOf({ create, save }: Family, key: string): string {
  const fields = [create, save].flatMap((write) => propertyOf(write?.body, key) ?? []);
  const documented = fields.flatMap((field) => [
    field,
    ...alternativesOf(field.shape).filter(({ name }) => name === undefined),
  ]);
  return documented.map(({ description = '' }) => description).join(' ');
}

/** Makes the attribute that is read writable too: its value is converted to what `input` takes. */
function sentThrough(read: Attribute, input: Attribute, family: Family): Attribute {
  const { save, replace } = family;
  const form = inputFormOf(read.shape, { ...input, description: descriptionsOf(family, input.key) });
  const replaces = replacementsAmong(save, replace).length > 0;
  const isResent = form.fitsAsLoaded && (replaces || requires(save?.body, input.key));
  return {
    ...read,
    ...sending(family, input),
    writeKey: input.key,
    input: { ...form, name: input.name, isResent },
  };
}

export function attributesOf(family: Family, pool: NamePool): Attribute[] {
  const { create, save } = family;
  const returned = returnedProperties(family);
  const taken = new Map(
    merged([create?.body, save?.body])
      .filter(({ readOnly }) => !readOnly)
      .map((one) => [one.key, one]),
  );
  const names = fieldNames(
    returned.map(({ key }) => key),
    pool,
  );

  const attributes = returned.flatMap((property): Attribute[] => {
    const { key, required, readOnly, writeOnly } = property;
    const name = names.get(key) ?? key;
    const read: Attribute = { ...property, name, decorator: 'Read', required: required && !writeOnly };
    const input = counterpart(property, taken, returned);
    if (!input) return [read];
    taken.delete(input.key);
    const from = `input ${input.key}`;
    const shape = pool.remembers(from) ? undefined : sharedShape(property, input);
    const description = property.description ?? input.description;
    const written = { description, writeKey: input.key, takesAnyKeys: takesAnyKeys(input) };
    if (shape) return [{ ...read, ...sending(family, input), ...written, shape }];
    const inputName = pool.claimFor(from, `${name}Input`);
    const sent = {
      ...input,
      ...sending(family, input),
      name: inputName,
      from,
      required: false,
      isSendOnly: true,
      isTypedLast: readOnly || undefined,
    };
    return [sentThrough(read, sent, family), sent];
  });
  const inputNames = fieldNames([...taken.keys()], pool);
  const inputs = [...taken.values()].map((input): Attribute => ({
    ...input,
    ...sending(family, input),
    name: inputNames.get(input.key) ?? input.key,
    required: false,
  }));
  // `Status` in a request becomes `statusValue` beside a read-only `status`, which is the name that users will try.
  const linked = attributes.map((one) => {
    const input = one.decorator === 'Read' && inputs.find(({ key }) => memberName(key) === one.name);
    return input ? sentThrough(one, input, family) : one;
  });
  return [...linked, ...inputs];
}
