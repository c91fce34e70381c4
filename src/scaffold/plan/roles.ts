import { plain } from '../names/words.js';
import {
  itemsOf,
  present,
  propertiesOf,
  scalarOf,
  type ObjectShape,
  type Property,
  type Shape,
} from '../openapi/shape.js';
import { enclosedRecord } from './envelope.js';
import type { Call } from './families.js';
import { recordOf } from './merge-shapes.js';

/** An operation whose body is made of a record's attributes. */
export interface Write {
  readonly call: Call;
  readonly body: ObjectShape;
  readonly wrap: string | undefined;
}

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

/** The call as a write of `record`, if it is one. `create` says what a patch document may touch. */
export function writeOf(call: Call | undefined, record: ObjectShape, create?: Write): Write | undefined {
  const body = call?.operation.body;
  if (!call || !body || !suitsAction(call, record)) return undefined;
  const isPatchDocument = body.encoding === 'json-patch' && itemsOf(body.shape) !== undefined;
  const isOpenPatch = body.encoding === 'merge-patch' && propertiesOf(body.shape).length === 0;
  if (isPatchDocument || isOpenPatch) return { call, body: create?.body ?? record, wrap: undefined };

  const enclosed = enclosedRecord(body.shape, call.operation);
  const isWrapped =
    enclosed &&
    propertiesOf(body.shape).length === 1 &&
    !record.properties().some(({ key }) => key === enclosed.key);
  const fields = recordOf(isWrapped ? enclosed.shape : body.shape);
  if (!fields || sharedKeys(fields, record, plain) === 0) return undefined;
  return { call, body: fields, wrap: isWrapped ? enclosed.key : undefined };
}
