import { plain } from '../names/words.js';
import {
  itemsOf,
  present,
  propertiesOf,
  propertyOf,
  scalarOf,
  type ObjectShape,
  type Property,
  type Shape,
} from '../openapi/shape.js';
import { settledRole, type Call } from './call.js';
import { enclosedRecord } from './envelope.js';
import { recordOf } from './merge-shapes.js';

/** An operation whose body is made of a record's attributes. */
export interface Write {
  readonly call: Call;
  readonly body: ObjectShape;
  readonly wrap: string | undefined;
}

const saysPartial =
  /only (the |those )?(\w+ )?(fields|properties|attributes|values|parameters)[^.]{0,40}(provided|specified|included|passed|sent)|(unspecified|omitted|not (provided|specified|included))[^.]{0,40}(unchanged|remain|left as)|partial update/i;

/** Whether an update says that it leaves alone what it isn't sent, although it may be a PUT. */
export function isPartial({ call: { operation }, body }: Write): boolean {
  const text = `${operation.summary ?? ''}. ${operation.description ?? ''}`.replace(/\s+/g, ' ');
  return saysPartial.test(text) && body.properties().every(({ required, readOnly }) => !required || readOnly);
}

/** The PUTs that erase what they leave out. */
export const replacementsAmong = (...writes: (Write | undefined)[]): Write[] =>
  writes.filter(
    (write): write is Write =>
      write?.call.operation.method === 'PUT' &&
      write.call.choice.resource?.payload !== 'changed' &&
      !isPartial(write),
  );

function sharedKeys(a: ObjectShape, b: ObjectShape, fold = (key: string) => key): number {
  const keys = new Set(b.properties().map(({ key }) => fold(key)));
  return a.properties().filter(({ key }) => keys.has(fold(key))).length;
}

/** Whether `shape` is the record, or a shorter or longer view of it. */
export function isAlike(shape: ObjectShape | undefined, record: ObjectShape): boolean {
  if (!shape) return false;
  const [own, whole] = [shape.properties().length, record.properties().length];
  const shared = sharedKeys(shape, record);
  return shared >= 0.75 * own || (shared >= 0.75 * whole && shared >= 0.5 * own);
}

export const answersWithRecord = ({ response }: Call, record: ObjectShape): boolean =>
  isAlike(recordOf(response?.shape), record);

const outlineOf = (shape: Shape) =>
  `${present(shape).kind} ${scalarOf(shape)?.format?.startsWith('date') ?? false}`;

/** Whether the response is the record, or most of it with the same types: more than a receipt that shares its keys. */
export function answersWithView({ response }: Call, record: ObjectShape): boolean {
  const view = recordOf(response?.shape);
  if (!view || view === record) return true;
  const shared = view.properties().flatMap((one) => {
    const twin = propertyOf(record, one.key);
    return twin ? outlineOf(twin.shape) === outlineOf(one.shape) : [];
  });
  return shared.every(Boolean) && shared.length >= 0.75 * record.properties().length;
}

/** `{ message }` or `{ id, success }`. A `status` that the record has too would overwrite it, so that is no receipt. */
function isReceipt(shape: Shape | undefined, record: ObjectShape): boolean {
  const keys = new Set(record.properties().map(({ key }) => key));
  const saysOnlyThatItWorked = ({ key, shape: value }: Property) =>
    scalarOf(value) !== undefined &&
    (keys.has(key)
      ? plain(key).endsWith('id')
      : /^(message|msg|detail|success|ok|status(code)?|code|created|updated|deleted)$/.test(plain(key)));
  return shape?.kind === 'object' && shape.properties().every(saysOnlyThatItWorked);
}

/** Whether an action can take the response without hiding any data from its caller. */
export function suitsAction(call: Call, record: ObjectShape): boolean {
  const { content } = call.operation.result;
  if (!content || answersWithRecord(call, record)) return true;
  const shape = call.response && present(call.response.shape);
  return shape?.kind === 'unknown' || isReceipt(shape, record);
}

/** The property of a body that holds the record. */
function wrapperOf(
  { operation, choice: { entry, resource } }: Call,
  body: Shape,
  record: ObjectShape,
): Property | undefined {
  const chosen = entry?.wrap ?? resource?.wrap;
  if (chosen !== undefined) return propertyOf(body, chosen);
  const [only, other] = propertiesOf(body);
  if (!only || other || propertyOf(record, only.key)) return undefined;
  return only.key === resource?.unwrap ? only : enclosedRecord(body, operation);
}

/** The call as a write of `record`, if it is one. `create` says what a patch document may touch. */
export function writeOf(call: Call | undefined, record: ObjectShape, create?: Write): Write | undefined {
  const body = call?.operation.body;
  const isSettled = call !== undefined && settledRole(call) !== undefined;
  if (!call || !body || !(isSettled || suitsAction(call, record))) return undefined;
  const isPatchDocument = body.encoding === 'json-patch' && itemsOf(body.shape) !== undefined;
  const isOpenPatch = body.encoding === 'merge-patch' && propertiesOf(body.shape).length === 0;
  if (isPatchDocument || isOpenPatch) return { call, body: create?.body ?? record, wrap: undefined };

  const wrapper = wrapperOf(call, body.shape, record);
  const fields = recordOf(wrapper?.shape ?? body.shape);
  if (!fields || (!isSettled && sharedKeys(fields, record, plain) === 0)) return undefined;
  return { call, body: fields, wrap: wrapper?.key };
}
