import { CurrencyPipe } from '@angular/common';
import { Component, computed, effect, inject, input } from '@angular/core';
import { Router, RouterLink, RouterLinkActive, RouterOutlet, type Params } from '@angular/router';
import { pageResource } from 'kyrie/angular';
import { Fabric, fibres } from './fabric';

@Component({
  selector: 'app-fabric-list',
  imports: [CurrencyPipe, RouterLink, RouterLinkActive, RouterOutlet],
  templateUrl: './fabric-list.html',
})
export class FabricList {
  // The router fills these from the URL's query, so that a page can be bookmarked.
  readonly q = input<string>();
  readonly fibre = input<string>();
  readonly page = input(1, { transform: (text?: string) => Math.max(1, parseInt(text ?? '') || 1) });

  private readonly router = inject(Router);
  protected readonly fibres = fibres;

  protected readonly fabrics = pageResource(
    Fabric,
    'all',
    () => ({ q: this.q(), fibre: this.fibre(), _sort: 'name' }),
    this.page,
  );

  protected readonly pageNumbers = computed(() => {
    const length = (this.fabrics.hasValue() && this.fabrics.value().pageCount) || 1;
    return Array.from({ length }, (_, index) => index + 1);
  });

  constructor() {
    // The last page is gone once its last fabric is deleted.
    effect(() => {
      const last = this.pageNumbers().length;
      if (this.fabrics.status() === 'resolved' && this.page() > last) this.show({ page: last });
    });
  }

  /** Changes the URL's query. Another filter starts at the first page. */
  protected show(query: Params): void {
    void this.router.navigate([], { queryParams: { page: null, ...query }, replaceUrl: true });
  }
}
