import {
  assertInInjectionContext,
  computed,
  DestroyRef,
  effect,
  inject,
  Injector,
  signal,
  untracked,
  type WritableSignal,
} from '@angular/core';
import { apply, form, validateTree } from '@angular/forms/signals';
import type { FieldTree, FormOptions, SchemaOrSchemaFn, SchemaPath } from '@angular/forms/signals';
import { isObject, isPlainObject, type PlainObject } from '../../common/plain-object.js';
import type { Attributes, Writable } from '../../model/attribute-types.js';
import { changedAttributes } from '../../model/changes.js';
import type { Tracked } from '../../model/record-state.js';
import { isSame } from '../../model/snapshot.js';
import { watch } from '../../model/watch.js';
import { FormEdits } from '../editing/form-edits.js';
import { formValueOf, type Blanks } from '../editing/form-value.js';
import { recordFrom, type RecordSource } from '../editing/record-source.js';
import { ServerErrors } from '../editing/server-errors.js';
import { recordSignal } from '../record-signal.js';
import { blanksOfInputs, childOf, fieldAt, fieldsIn, hasInput, markAsPristine, reusing } from './fields.js';
import type { AnyField } from './fields.js';

type AnyRecord = { readonly isDirty: boolean };

/** What stands for no value. A list is empty then, and a nested value has blank fields. */
type Blank<Value> = Value extends string
  ? ''
  : Value extends number | bigint | Date | Blob | AnyRecord
    ? null
    : never;

type Shown<Value> = Value extends readonly (infer Item)[]
  ? Shown<Item>[]
  : Value extends AnyRecord
    ? FormValue<Value> & Omit<Attributes<Value>, keyof Writable<Value>>
    : Value extends Date | Blob
      ? Value
      : Value extends object
        ? { [Key in keyof Value]-?: FieldValue<Value[Key]> }
        : Value;

type FieldValue<Value> = unknown extends Value
  ? Value
  : Shown<NonNullable<Value>> | ([Value] extends [NonNullable<Value>] ? never : Blank<NonNullable<Value>>);

/** The value of a record's form: its writable attributes, with a blank such as `''` for each that has no value. */
export type FormValue<Instance> = {
  [Key in keyof Writable<Instance> & keyof Instance]: FieldValue<Instance[Key]>;
};

/** Signal Forms counts a field as dirty once it is touched by an edit. Here it is dirty while it is unsaved. */
function showChanges(root: AnyField, record: Tracked): void {
  const changed = new Set(changedAttributes(record).map(({ name }) => name));
  for (const name of Object.keys(root().value() as PlainObject)) {
    const field = childOf(root, name);
    if (field && changed.has(name)) field().markAsDirty();
    else if (field) for (const [each] of fieldsIn(field)) markAsPristine(each);
  }
  if (changed.size === 0) markAsPristine(root);
}

/** Keeps one form and the record that it shows in step. */
class RecordForm {
  readonly root: AnyField;
  private readonly record = computed(() => recordFrom(this.source, 'recordForm'));
  private readonly changing = recordSignal(this.record);
  private readonly blanks = signal<Blanks>(new Map(), { equal: isSame });
  private readonly edits = signal(0);
  private readonly formEdits = new FormEdits();
  /** The form's value as it was last read or set. */
  private latest: unknown;
  private isEditing = false;
  private watched: { readonly record: Tracked | undefined; readonly stop?: () => void } | undefined;

  private readonly value = computed(() => {
    const record = this.changing();
    this.edits();
    return (this.latest = reusing(record ? formValueOf(record, this.blanks()) : {}, this.latest));
  });

  private readonly serverErrors = computed(() => {
    const record = this.record();
    return record && new ServerErrors(record);
  });

  private readonly messages = computed(() => {
    this.changing();
    return this.serverErrors()?.current((steps) => untracked(() => hasInput(this.root, steps))) ?? [];
  });

  constructor(
    private readonly source: unknown,
    schema: SchemaOrSchemaFn<unknown> | undefined,
    options: FormOptions<unknown> & { injector: Injector },
  ) {
    const { injector } = options;
    this.root = form(this.model(), (path) => this.addRules(path, schema), options);
    effect(() => this.blanks.set(blanksOfInputs(this.root)), { injector });
    effect(() => (this.record(), untracked(() => this.follow())), { injector });
    injector.get(DestroyRef).onDestroy(() => this.watched?.stop?.());
    // A function may read a required input, which has no value yet.
    if (typeof source !== 'function') untracked(() => this.follow());
  }

  /** A signal whose `set` writes through to the record at once, so that a save right after it has the edit. */
  private model(): WritableSignal<unknown> {
    const read = computed(this.value);
    const set = (next: unknown): void => untracked(() => this.edit(next));
    const update = (change: (value: unknown) => unknown): void => set(change(untracked(read)));
    // Only a brand in the types is missing.
    return Object.assign(read, { set, update, asReadonly: () => this.value }) as WritableSignal<unknown>;
  }

  private addRules(path: SchemaPath<unknown>, schema: SchemaOrSchemaFn<unknown> | undefined): void {
    if (schema) apply(path, schema);
    validateTree(path, () =>
      this.messages().map(({ steps, message }) => ({
        kind: 'server',
        message,
        fieldTree: fieldAt(this.root, steps),
      })),
    );
  }

  private edit(next: unknown): void {
    const record = this.follow();
    if (!record || !isObject(next)) return;
    const shown = this.value();
    this.serverErrors()?.beforeEdit();
    this.isEditing = true;
    try {
      this.formEdits.apply(record, next, shown);
    } finally {
      this.isEditing = false;
    }
    this.latest = next;
    this.edits.update((count) => count + 1);
    this.refresh(record);
  }

  /** Watches the present record in place of the last. */
  private follow(): Tracked | undefined {
    const record = this.record();
    const { watched } = this;
    if (watched && watched.record === record) return record;
    watched?.stop?.();
    // Reading first makes `changing` watch the record first, so that it is up to date in the listener.
    this.changing();
    this.watched = { record, stop: record && watch(record, () => untracked(() => this.refresh(record))) };
    if (watched?.record) this.root().reset();
    if (record) this.refresh(record);
    return record;
  }

  private refresh(record: Tracked): void {
    if (this.isEditing || record !== this.record()) return;
    showChanges(this.root, record);
    // Errors end at an edit even if nobody looks before the next one undoes it.
    this.messages();
  }
}

/**
 * A form of Signal Forms over a record's writable attributes. Edits go to the record at once, and its changes come
 * back. A field is dirty while it is unsaved, and has the server's errors, of kind `'server'`, until it is edited.
 */
export function recordForm<Instance extends AnyRecord>(
  record: RecordSource<Instance>,
  schemaOrOptions?: NoInfer<SchemaOrSchemaFn<FormValue<Instance>> | FormOptions<FormValue<Instance>>>,
  options?: NoInfer<FormOptions<FormValue<Instance>>>,
): FieldTree<FormValue<Instance>>;
export function recordForm(source: unknown, second?: object, third?: object): unknown {
  // A compiled schema is an instance, and options are a literal.
  const isOptions = isPlainObject(second);
  const options: FormOptions<unknown> = { ...(isOptions && second), ...third };
  if (!options.injector) assertInInjectionContext(recordForm);
  const schema = isOptions ? undefined : (second as SchemaOrSchemaFn<unknown> | undefined);
  return new RecordForm(source, schema, { ...options, injector: options.injector ?? inject(Injector) }).root;
}
