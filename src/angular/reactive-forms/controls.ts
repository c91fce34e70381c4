import { FormArray, FormControl, FormGroup, FormRecord, type AbstractControl } from '@angular/forms';
import { isList, isObject, mapValues, type PlainObject } from '../../common/plain-object.js';
import { isRecord } from '../../model/record-state.js';
import { isOpaque, snapshot } from '../../model/snapshot.js';
import { formValueOf } from '../editing/form-value.js';
import { isSameFormValue, origin } from '../editing/origin.js';

/** Makes a row for a `FormArray` or `FormRecord`, by its path without indexes: `lines`, or `lines.taxes`. */
export type RowFactories = Readonly<Record<string, (() => AbstractControl) | undefined>>;

type Controls = Record<string, AbstractControl>;
type Children = readonly [string, AbstractControl][];

const within = (path: string, name: string): string => (path ? `${path}.${name}` : name);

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
  if (model instanceof FormRecord) return new FormRecord(Object.fromEntries(children), options);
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
  private readonly sources = new WeakMap<AbstractControl, PlainObject | undefined>();
  /** The names of each group's controls when it was last written. */
  private readonly names = new WeakMap<AbstractControl, ReadonlySet<string>>();
  private readonly firstKeys = new WeakMap<FormRecord, readonly string[]>();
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
      const resized =
        control instanceof FormRecord ? this.matchKeys(control as FormRecord, object ?? {}, path) : [];
      return [...this.writeGroup(control, object, childrenOf(control), path), ...resized];
    }
    const next = value ?? blankOf(control);
    if ((isBlank(value) && isBlank(control.value)) || isSameFormValue(next, control.value)) return [];
    control.setValue(snapshot(next), silently);
    return [control];
  }

  /** Writes an object to some of a group's controls. */
  writeGroup(
    group: AbstractControl,
    object: PlainObject | undefined,
    children: Children,
    path = '',
  ): AbstractControl[] {
    this.names.set(group, new Set(children.map(([name]) => name)));
    return children.flatMap(([name, child]) =>
      this.write(child, object?.[name], this.pathOf(group, path, name)),
    );
  }

  /** A control that was added since the last write starts with the object's value, which its own would overwrite. */
  fillAdded(
    parent: AbstractControl,
    object = this.sources.get(parent),
    children: Children = childrenOf(parent),
    path = '',
  ): AbstractControl[] {
    const names = this.names.get(parent);
    return children.flatMap(([name, child]) => {
      const inner = this.pathOf(parent, path, name);
      const isAdded = names && !names.has(name) && object?.[name] !== undefined;
      return isAdded
        ? this.write(child, object[name], inner)
        : this.fillAdded(child, undefined, undefined, inner);
    });
  }

  private pathOf(parent: AbstractControl, path: string, name: string): string {
    return path && (parent instanceof FormArray || parent instanceof FormRecord) ? path : within(path, name);
  }

  /** Makes the rows of an array or a dictionary. */
  private rowMaker(parent: AbstractControl, path: string): (item: unknown) => AbstractControl {
    const sample = childrenOf(parent)[0]?.[1] ?? this.sampleRows.get(parent);
    if (sample) this.sampleRows.set(parent, sample);
    return (item) => this.rows[path]?.() ?? (sample ? controlLike(sample) : controlFor(item));
  }

  /** Gives a dictionary's group a control for each key. Those that it started with stay, as a template may name them. */
  private matchKeys(group: FormRecord, object: PlainObject, path: string): AbstractControl[] {
    const makeRow = this.rowMaker(group, path);
    const first = this.firstKeys.get(group) ?? Object.keys(group.controls);
    this.firstKeys.set(group, first);
    const surplus = Object.keys(group.controls).filter(
      (key) => !Object.hasOwn(object, key) && !first.includes(key),
    );
    const missing = Object.keys(object).filter((key) => !(key in group.controls));
    for (const key of surplus) group.removeControl(key, silently);
    for (const key of missing) group.addControl(key, makeRow(object[key]), silently);
    return surplus.length + missing.length > 0 ? [group] : [];
  }

  private writeRows(
    array: FormArray<AbstractControl>,
    items: readonly unknown[],
    path: string,
  ): AbstractControl[] {
    const makeRow = this.rowMaker(array, path);
    const resized = array.length === items.length ? [] : [array];
    while (array.length > items.length) array.removeAt(array.length - 1, silently);
    for (const item of items.slice(array.length)) array.push(makeRow(item), silently);
    return [...array.controls.flatMap((row, index) => this.write(row, items[index], path)), ...resized];
  }
}
