import { isList, isPlainObject, ownProperty } from '../../common/plain-object.js';
import { noErrors, stateOf, type Tracked } from '../../model/record-state.js';
import { statusOf } from '../../model/watch.js';
import { formValueOf } from './form-value.js';
import { isSameFormValue } from './origin.js';

/** A message of the server's, and the steps to its field. There are none for the form as a whole. */
export interface PlacedMessage {
  readonly steps: readonly string[];
  readonly message: string;
}

const childOf = (value: unknown, step: string): unknown =>
  isList(value) ? value[Number(step)] : ownProperty(value, step);

/** As many of the steps as lead to something in the value. */
function stepsWithin(value: unknown, [step, ...rest]: readonly string[]): string[] {
  const child =
    step !== undefined && (isList(value) || isPlainObject(value)) ? childOf(value, step) : undefined;
  return step === undefined || child === undefined ? [] : [step, ...stepsWithin(child, rest)];
}

/** Tells which of a record's `errors` still hold: those whose values have not been edited since they were sent. */
export class ServerErrors {
  private errors: object | undefined;
  /** The values that the errors are about. */
  private refused: unknown;
  /** The values before the first edit that was made while a save was under way. */
  private sent: unknown;
  private writes = 0;
  private readonly outdated = new Set<string>();

  constructor(private readonly record: Tracked) {}

  /** Call it before each edit through the form. */
  beforeEdit(): void {
    if (statusOf(this.record).isSaving) this.sent ??= formValueOf(this.record);
  }

  /** `canEdit` says whether a user can reach a field. Any edit ends the error of one that they can't. */
  current(canEdit: (steps: readonly string[]) => boolean): PlacedMessage[] {
    const { errors = noErrors, writes = 0 } = stateOf(this.record);
    const entries = Object.entries(errors);
    const values = entries.length > 0 ? formValueOf(this.record) : undefined;
    if (errors !== this.errors) {
      this.errors = errors;
      this.refused = this.sent ?? values;
      this.outdated.clear();
    }
    // A save that was waiting for its turn sends the values as they are now.
    if (writes < this.writes || writes === 0) this.sent = undefined;
    this.writes = writes;
    return entries.flatMap(([path, messages = []]) => {
      const steps = stepsWithin(this.refused, path.split('.'));
      const watched = canEdit(steps) ? steps : [];
      const [before, now] = [this.refused, values].map((root) => watched.reduce(childOf, root));
      if (!isSameFormValue(before, now)) this.outdated.add(path);
      if (this.outdated.has(path)) return [];
      const needsName = steps.length === 0 && path !== 'base';
      return messages.map((message) => ({ steps, message: needsName ? `${path}: ${message}` : message }));
    });
  }
}
