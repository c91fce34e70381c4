import { DatePipe } from '@angular/common';
import {
  afterRenderEffect,
  Component,
  computed,
  inject,
  input,
  viewChild,
  type ElementRef,
} from '@angular/core';
import { FormField, FormRoot, required } from '@angular/forms/signals';
import { Router, RouterLink } from '@angular/router';
import { ConflictError, statusOf } from 'kyrie';
import { injectResource, recordResource, recordSignal } from 'kyrie/angular';
import { recordForm } from 'kyrie/angular/forms';
import { Fabric, fibres } from './fabric';

@Component({
  selector: 'app-fabric-editor',
  imports: [DatePipe, FormField, FormRoot, RouterLink],
  templateUrl: './fabric-editor.html',
  host: { class: 'card', '(window:beforeunload)': 'fabric()?.isDirty ? $event.preventDefault() : undefined' },
})
export class FabricEditor {
  /** From the route. A new fabric has none. */
  readonly id = input<string>();

  private readonly router = inject(Router);
  private readonly Fabrics = injectResource(Fabric);
  private readonly nameInput = viewChild<ElementRef<HTMLInputElement>>('nameInput');
  protected readonly fibres = fibres;

  protected readonly loaded = recordResource(Fabric, () => {
    const id = this.id();
    return id ? { id } : undefined;
  });

  protected readonly fabric = recordSignal(() => {
    if (!this.id()) return new this.Fabrics();
    return this.loaded.hasValue() ? this.loaded.value() : undefined;
  });

  protected readonly status = computed(() => {
    const fabric = this.fabric();
    return fabric && statusOf(fabric);
  });

  protected readonly hasConflict = computed(() => this.status()?.error instanceof ConflictError);

  protected readonly form = recordForm(
    this.fabric,
    (path) => required(path.name, { message: 'Give the fabric a name.' }),
    { submission: { action: () => this.save(), onInvalid: () => this.focusFirstError() } },
  );

  constructor() {
    afterRenderEffect(() => this.nameInput()?.nativeElement.focus());
  }

  /** The router asks this before it leaves. The table holds the same record, so dropped edits are undone. */
  confirmLeaving(): boolean {
    const fabric = this.fabric();
    if (!fabric?.isDirty) return true;
    if (!confirm('Discard your unsaved changes?')) return false;
    fabric.rollback();
    return true;
  }

  // A call that fails leaves its error in `status`, and the template shows it from there.

  protected async save(): Promise<undefined> {
    const fabric = this.fabric();
    if (!(await fabric?.save().catch(() => false))) this.focusFirstError();
    else if (!this.id()) await this.router.navigate(['/fabrics', fabric?.id]);
  }

  /** Makes the same edits again on the latest version, which a reload brings with its ETag. */
  protected async keepMine(fabric: Fabric): Promise<void> {
    const edits = Object.entries(fabric.changes).map(([name, [, after]]) => [name, after]);
    if (await fabric.reload().catch(() => false)) {
      fabric.assign(Object.fromEntries(edits));
      await this.save();
    }
    this.nameInput()?.nativeElement.focus();
  }

  protected async useTheirs(fabric: Fabric): Promise<void> {
    await fabric.reload().catch(() => false);
    this.nameInput()?.nativeElement.focus();
  }

  protected async destroy(fabric: Fabric): Promise<void> {
    if (!confirm(`Delete ${fabric.name}?`)) return;
    if (!(await fabric.destroy().catch(() => false))) return;
    fabric.rollback();
    await this.router.navigate(['/fabrics']);
  }

  private focusFirstError(): void {
    this.form().errorSummary()[0]?.fieldTree().focusBoundControl();
  }
}
