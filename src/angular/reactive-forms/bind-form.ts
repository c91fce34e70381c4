import {
  assertInInjectionContext,
  ChangeDetectorRef,
  computed,
  DestroyRef,
  effect,
  inject,
  Injector,
  untracked,
} from '@angular/core';
import { FormGroup, type AbstractControl, type ValidatorFn } from '@angular/forms';
import { attempt } from '../../common/attempt.js';
import { describe } from '../../common/describe.js';
import { DefinitionError } from '../../common/errors.js';
import type { PlainObject } from '../../common/plain-object.js';
import { changedAttributes } from '../../model/changes.js';
import { planFor } from '../../model/plan.js';
import type { Tracked } from '../../model/record-state.js';
import { isSame } from '../../model/snapshot.js';
import { watch } from '../../model/watch.js';
import { FormEdits } from '../editing/form-edits.js';
import { isSameFormValue } from '../editing/origin.js';
import { recordFrom, type RecordSource } from '../editing/record-source.js';
import { ServerErrors } from '../editing/server-errors.js';
import { childrenOf, ControlValues, type RowFactories } from './controls.js';

export interface BindFormOptions {
  /** Makes the rows that a `FormArray` or `FormRecord` lacks, by its name. Default: rows like its first, or else like the data. */
  rows?: RowFactories | undefined;
  /** Ends the binding when it is destroyed. Default: that of the injection context. */
  injector?: Injector | undefined;
}

/** The control at the end of the steps, or else the last one on the way that can show an error. */
function controlAt(control: AbstractControl, [step, ...rest]: readonly string[]): AbstractControl {
  const child = step === undefined ? null : control.get([step]);
  return child?.enabled ? controlAt(child, rest) : control;
}

/** Keeps one group and one record in step, until `stop`. */
class Binding {
  private readonly edits = new FormEdits();
  private readonly serverErrors: ServerErrors;
  private readonly stopListening: () => void;
  private messages = new Map<AbstractControl, string[]>();
  /** The group's value when it last agreed with the record. */
  private shown: unknown;
  private isBusy = false;

  constructor(
    private readonly group: FormGroup,
    private readonly record: Tracked,
    private readonly values: ControlValues,
    private readonly markView: () => void,
  ) {
    if (this.boundControls().length === 0) {
      const { type, attributes } = planFor(record);
      const names = attributes.map(({ name }) => name).join(', ');
      throw new DefinitionError(
        `bindForm: no control is named after an attribute of ${type.name} (${names})`,
      );
    }
    this.serverErrors = new ServerErrors(record);
    this.showRecord();
    const subscription = group.valueChanges.subscribe(() => this.takeEdits());
    const stopWatching = watch(record, () => untracked(() => this.showRecord()));
    this.stopListening = () => {
      subscription.unsubscribe();
      stopWatching();
    };
  }

  stop(): void {
    this.stopListening();
    this.setMessages(new Map());
  }

  /** Controls of other names, such as a password's confirmation, are the form's own. */
  private boundControls(): [string, AbstractControl][] {
    return childrenOf(this.group).filter(([name]) => planFor(this.record).byName.has(name));
  }

  private whileBusy(work: () => unknown): void {
    this.isBusy = true;
    try {
      work();
    } finally {
      this.isBusy = false;
    }
  }

  private takeEdits(): void {
    if (this.isBusy) return;
    this.whileBusy(() => {
      const added = this.values.fillAdded(this.group, this.record, this.boundControls());
      for (const control of added) control.updateValueAndValidity();
    });
    const next = this.values.read(this.group) as PlainObject; // A group's value is an object.
    if (isSameFormValue(next, this.shown)) {
      // A control may have been enabled, as after a save, and can show its error only now.
      this.whileBusy(() => this.showErrors());
      return;
    }
    this.serverErrors.beforeEdit();
    this.whileBusy(() => this.edits.apply(this.record, next, this.shown));
    this.showRecord();
  }

  private showRecord(): void {
    if (this.isBusy) return;
    const { group, record, values } = this;
    this.whileBusy(() => {
      const written = values.writeGroup(group, record, this.boundControls());
      this.shown = values.read(group);
      this.showChanges();
      this.showErrors();
      // Only now do the controls' listeners run, so that what they set is not written over.
      for (const control of written) control.updateValueAndValidity();
    });
    this.markView();
    // A listener of one control may have set another in the meantime.
    this.takeEdits();
  }

  private showChanges(): void {
    const changed = new Set(changedAttributes(this.record).map(({ name }) => name));
    for (const [name, control] of this.boundControls()) {
      if (changed.has(name)) control.markAsDirty();
      else if (control.dirty) control.markAsPristine();
    }
    if (!childrenOf(this.group).some(([, control]) => control.dirty)) this.group.markAsPristine();
  }

  private showErrors(): void {
    const { group } = this;
    const messages = new Map<AbstractControl, string[]>();
    for (const { steps, message } of this.serverErrors.current((path) => controlAt(group, path) !== group)) {
      const control = controlAt(group, steps);
      const text = control === group && steps.length > 0 ? `${steps.join('.')}: ${message}` : message;
      messages.set(control, [...(messages.get(control) ?? []), text]);
    }
    this.setMessages(messages);
  }

  /** A validator, because an error that is only set is lost whenever Angular validates the control again. */
  private readonly validator: ValidatorFn = (control) => {
    const server = this.messages.get(control);
    return server ? { server } : null;
  };

  private setMessages(messages: Map<AbstractControl, string[]>): void {
    const earlier = this.messages;
    this.messages = messages;
    for (const control of earlier.keys()) {
      if (messages.has(control)) continue;
      control.removeValidators(this.validator);
      control.updateValueAndValidity();
    }
    for (const [control, server] of messages) {
      if (isSame(server, earlier.get(control))) continue;
      control.addValidators(this.validator);
      control.setErrors({ ...control.errors, server });
      control.markAsTouched();
    }
  }
}

/**
 * Binds a reactive form's controls to the record's attributes of the same names. Edits go to the record at once,
 * and its changes come back. A control is dirty while it is unsaved, and has the server's messages as its error
 * `server` until it is edited. Returns a function that ends the binding.
 */
export function bindForm(
  group: FormGroup,
  record: RecordSource<{ readonly isDirty: boolean }>,
  options: BindFormOptions = {},
): () => void {
  if (!((group as unknown) instanceof FormGroup)) {
    throw new DefinitionError(`bindForm takes a FormGroup first, not ${describe(group)}`);
  }
  if (typeof record === 'function' && !options.injector) assertInInjectionContext(bindForm);
  const injector = options.injector ?? attempt(() => inject(Injector));
  // A control's errors and value are no signals, so a view has to be told of them.
  const view = injector && attempt(() => injector.get(ChangeDetectorRef, null));
  const values = new ControlValues(options.rows ?? {});
  let binding: Binding | undefined;

  function bind(next: Tracked | undefined): void {
    if (binding) group.markAsUntouched();
    binding?.stop();
    binding = next && new Binding(group, next, values, () => view?.markForCheck());
  }

  const current = computed(() => recordFrom(record, 'bindForm'));
  const follow = (): void => {
    const next = current();
    untracked(() => bind(next));
  };
  // A function may read a required input, which has no value yet.
  const following = typeof record === 'function' ? effect(follow, { injector }) : undefined;
  if (!following) follow();
  const stop = (): void => {
    following?.destroy();
    binding?.stop();
    binding = undefined;
  };
  injector?.get(DestroyRef).onDestroy(stop);
  return stop;
}
