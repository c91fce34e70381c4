import { FormArray, FormControl, FormGroup, type AbstractControl } from '@angular/forms';
import { isList, isObject, mapValues, type PlainObject } from '../../common/plain-object.js';
import { isRecord } from '../../model/record-state.js';
import { isOpaque, snapshot } from '../../model/snapshot.js';
import { isSameFormValue, origin } from '../editing/form-edits.js';
import { formValueOf } from '../editing/form-value.js';

/** Makes a row for a `FormArray`, by the array's path without indexes: `lines`, or `lines.taxes`. */
export type RowFactories = Readonly<Record<string, (() => AbstractControl) | undefined>>;

type Controls = Record<string, AbstractControl>;

export function childrenOf(control: AbstractControl): [string, AbstractControl][] {
  const isParent = control instanceof FormGroup || control instanceof FormArray;
  return isParent ? Object.entries(control.controls as Controls) : [];
}

/** A new control of the same shape, with the same validators. */
function controlLike(model: AbstractControl): AbstractControl {
  const options = {
    validators: model.validator,
    asyncValidators: model.asyncValidator,
    updateOn: model.updateOn,
  };
  if (model instanceof FormControl)
    return new FormControl<unknown>(model.defaultValue, { ...options, nonNullable: true });
  const children = childrenOf(model).map(([name, child]) => [name, controlLike(child)] as const);
  if (model instanceof FormGroup) return new FormGroup(Object.fromEntries(children), options);
  return new FormArray(
    children.map(([, child]) => child),
    options,
  );
}

function controlFor(value: unknown): AbstractControl {
  if (!isObject(value) || (!isRecord(value) && isOpaque(value))) return new FormControl();
  const fields = isRecord(value) ? formValueOf(value) : value;
  return new FormGroup(mapValues(fields, () => new FormControl()) as Controls);
}

const silently = { emitEvent: false };

const isBlank = (value: unknown): boolean => value === undefined || value === null || value === '';

/** What a control shows for no value: `null`, or a default such as `''` that looks like none. */
function blankOf(control: AbstractControl): unknown {
  const initial: unknown = control instanceof FormControl ? control.defaultValue : null;
  return initial === '' || initial === false || (isList(initial) && initial.length === 0)
    ? snapshot(initial)
    : null;
}

/** Moves values between a tree of controls and the objects that they show. */
export class ControlValues {
  private readonly sources = new WeakMap<AbstractControl, unknown>();
  /** A row of each array, which is still a model for others once the array has been emptied. */
  private readonly sampleRows = new WeakMap<AbstractControl, AbstractControl>();

  constructor(private readonly rows: RowFactories) {}

  /** The value, with those of disabled controls. Each group's names the object that it shows. */
  read(control: AbstractControl): unknown {
    if (control instanceof FormControl) return snapshot(control.value);
    const children = childrenOf(control).map(([name, child]) => [name, this.read(child)] as const);
    if (control instanceof FormArray) return children.map(([, value]) => value);
    return { ...Object.fromEntries(children), [origin]: this.sources.get(control) } satisfies PlainObject;
  }

  /**
   * Sets only the controls whose value differs, so that typing in the others goes on undisturbed. It emits no
   * events, and gives the controls that it changed.
   */
  write(control: AbstractControl, value: unknown, path: string): AbstractControl[] {
    if (control instanceof FormArray) {
      return this.writeRows(control as FormArray<AbstractControl>, isList(value) ? value : [], path);
    }
    if (control instanceof FormGroup) {
      const object = isObject(value) ? value : undefined;
      this.sources.set(control, object);
      return childrenOf(control).flatMap(([name, child]) =>
        this.write(child, object?.[name], `${path}.${name}`),
      );
    }
    const next = value ?? blankOf(control);
    if ((isBlank(value) && isBlank(control.value)) || isSameFormValue(next, control.value)) return [];
    control.setValue(snapshot(next), silently);
    return [control];
  }

  private writeRows(
    array: FormArray<AbstractControl>,
    items: readonly unknown[],
    path: string,
  ): AbstractControl[] {
    const sample = array.controls[0] ?? this.sampleRows.get(array);
    if (sample) this.sampleRows.set(array, sample);
    const resized = array.length === items.length ? [] : [array];
    while (array.length > items.length) array.removeAt(array.length - 1, silently);
    for (const item of items.slice(array.length)) {
      array.push(this.rows[path]?.() ?? (sample ? controlLike(sample) : controlFor(item)), silently);
    }
    return [...array.controls.flatMap((row, index) => this.write(row, items[index], path)), ...resized];
  }
}
