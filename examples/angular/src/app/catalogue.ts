import { CurrencyPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, linkedSignal, resource, signal } from '@angular/core';
import { injectResource, recordSignal } from 'kyrie/angular';
import { Fabric } from './fabric';
import { FabricForm } from './fabric-form';

@Component({
  selector: 'app-catalogue',
  imports: [CurrencyPipe, FabricForm],
  templateUrl: './catalogue.html',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Catalogue {
  private readonly Fabrics = injectResource(Fabric);
  /** Records with unsaved edits stand in for their fresh copies, so that turning a page loses nothing. */
  private readonly opened = new Map<number, Fabric>();

  protected readonly search = signal('');
  protected readonly selected = signal<Fabric | undefined>(undefined);
  /** The token of each page after the first, up to the one shown. A new search empties it. */
  protected readonly trail = linkedSignal({ source: this.search, computation: (): string[] => [] });

  protected readonly listing = resource({
    params: () => ({ q: this.search() || undefined, from: this.trail().at(-1) }),
    loader: async ({ params: { q, from }, abortSignal }) => {
      for await (const page of this.Fabrics.all({ q }, { signal: abortSignal }).pages({ from })) {
        return { ...page, items: page.items.map((fabric) => this.withEdits(fabric)) };
      }
      return undefined;
    },
  });

  protected readonly page = recordSignal(() => (this.listing.hasValue() ? this.listing.value() : undefined));

  protected open(fabric: Fabric): void {
    this.opened.set(fabric.id, fabric);
    this.selected.set(fabric);
  }

  protected add(): void {
    this.selected.set(new this.Fabrics());
  }

  protected turnForward(token: string): void {
    this.trail.update((trail) => [...trail, token]);
  }

  protected turnBack(): void {
    this.trail.update((trail) => trail.slice(0, -1));
  }

  protected created(fabric: Fabric): void {
    this.opened.set(fabric.id, fabric);
    this.listing.reload();
  }

  protected deleted(fabric: Fabric): void {
    this.selected.update((selected) => (selected === fabric ? undefined : selected));
    if (this.page()?.items.length === 1 && this.trail().length > 0) this.turnBack();
    else this.listing.reload();
  }

  private withEdits(fresh: Fabric): Fabric {
    const held = this.opened.get(fresh.id);
    return held && (held.isDirty || held === this.selected()) ? held : fresh;
  }
}
