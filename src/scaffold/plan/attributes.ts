import { fieldNames } from '../names/field-names.js';
import type { NamePool } from '../names/name-pool.js';
import { memberName } from '../names/words.js';
import { isNullable, itemsOf, present, type ObjectShape, type Property } from '../openapi/shape.js';
import type { Attribute } from './class-plan.js';
import type { Family } from './families.js';
import { mergeObjects, recordOf } from './merge-shapes.js';
import { isAlike } from './roles.js';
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
  if (taken.has(property.key) || property.readOnly)
    return property.readOnly ? undefined : taken.get(property.key);
  const name = memberName(property.key);
  const alike = [...taken.values()].find(({ key }) => memberName(key) === name);
  return alike && !returned.some(({ key }) => key === alike.key) ? alike : undefined;
}

export function attributesOf(family: Family, pool: NamePool): Attribute[] {
  const { create, save } = family;
  const returned = returnedProperties(family);
  const taken = new Map(
    merged([create?.body, save?.body])
      .filter(({ readOnly }) => !readOnly)
      .map((one) => [one.key, one]),
  );
  const updatable = new Set(save?.body.properties().map(({ key }) => key));
  const sending = (input: Property) => ({
    decorator: 'Write' as const,
    isCreateOnly: save !== undefined && !updatable.has(input.key),
  });
  const names = fieldNames(
    returned.map(({ key }) => key),
    pool,
  );

  const attributes = returned.flatMap((property): Attribute[] => {
    const name = names.get(property.key) ?? property.key;
    const read: Attribute = {
      ...property,
      name,
      decorator: 'Read',
      required: property.required && !property.writeOnly,
    };
    const input = counterpart(property, taken, returned);
    if (property.readOnly) taken.delete(property.key);
    if (!input) return [read];
    taken.delete(input.key);
    const both = twoWayShape(property.shape, input.shape);
    // Where a value always comes back, `null` in a request only means "no change".
    const shape =
      both && property.required && !isNullable(property.shape) && property.shape.kind !== 'unknown'
        ? present(both)
        : both;
    const description = property.description ?? input.description;
    if (shape) return [{ ...read, ...sending(input), shape, description, writeKey: input.key }];
    return [
      read,
      { ...input, ...sending(input), name: pool.claim(`${name}Input`), required: false, isSendOnly: true },
    ];
  });
  const inputNames = fieldNames([...taken.keys()], pool);
  const inputs = [...taken.values()].map((input) => ({
    ...input,
    ...sending(input),
    name: inputNames.get(input.key) ?? input.key,
    required: false,
  }));
  return [...attributes, ...inputs];
}
