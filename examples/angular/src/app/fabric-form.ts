import { DatePipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, input, linkedSignal, output, signal } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { KyrieError } from 'kyrie';
import { recordSignal } from 'kyrie/angular';
import { fibres, type Fabric } from './fabric';

@Component({
  selector: 'app-fabric-form',
  imports: [DatePipe, FormsModule],
  templateUrl: './fabric-form.html',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class FabricForm {
  readonly record = input.required<Fabric>();
  readonly created = output<Fabric>();
  readonly deleted = output<Fabric>();

  protected readonly fibres = fibres;
  protected readonly fabric = recordSignal(this.record);
  protected readonly isBusy = signal(false);
  /** Why a call failed, other than by validation. Another record clears it. */
  protected readonly failure = linkedSignal({ source: this.record, computation: () => '' });

  protected save(): Promise<void> {
    return this.run(async (fabric) => {
      const isNew = !fabric.isPersisted;
      if ((await fabric.save()) && isNew) this.created.emit(fabric);
    });
  }

  protected reload(): Promise<void> {
    return this.run((fabric) => fabric.reload());
  }

  protected destroy(): Promise<void> {
    return this.run(async (fabric) => {
      if (await fabric.destroy()) this.deleted.emit(fabric);
    });
  }

  private async run(work: (fabric: Fabric) => Promise<unknown>): Promise<void> {
    this.isBusy.set(true);
    this.failure.set('');
    try {
      await work(this.record());
    } catch (error) {
      if (!(error instanceof KyrieError)) throw error;
      this.failure.set(error.message);
    } finally {
      this.isBusy.set(false);
    }
  }
}
