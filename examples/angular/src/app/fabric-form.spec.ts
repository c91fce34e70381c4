import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import { injectResource, provideKyrie } from 'kyrie/angular';
import { expect, test, vi } from 'vitest';
import { Fabric } from './fabric';
import { FabricForm } from './fabric-form';

async function showTweed() {
  TestBed.configureTestingModule({
    providers: [provideKyrie({ baseUrl: '/api' }), provideHttpClientTesting()],
  });
  const Fabrics = TestBed.runInInjectionContext(() => injectResource(Fabric));
  const tweed = Fabrics.fromWire({ id: 1, name: 'Tweed', fibre: 'wool', price_per_metre: 48 });
  const fixture = TestBed.createComponent(FabricForm);
  fixture.componentRef.setInput('record', tweed);
  await fixture.whenStable();
  return {
    tweed,
    fixture,
    view: fixture.nativeElement as HTMLElement,
    http: TestBed.inject(HttpTestingController),
  };
}

test('the view follows changes that are made outside it', async () => {
  const { tweed, fixture, view, http } = await showTweed();
  const shown = async () => {
    await fixture.whenStable();
    return [view.querySelector('input')?.value, view.querySelector('.mark') !== null];
  };

  tweed.assign({ name: 'Loden' });
  expect(await shown()).toEqual(['Loden', true]);
  tweed.rollback();
  expect(await shown()).toEqual(['Tweed', false]);
  void tweed.reload();
  (await vi.waitFor(() => http.expectOne('/api/fabrics/1'))).flush({ name: 'Donegal' });
  expect(await shown()).toEqual(['Donegal', false]);
});

test("the server's message shows under its field", async () => {
  const { tweed, fixture, view, http } = await showTweed();
  void tweed.update({ pricePerMetre: 0 });

  const call = await vi.waitFor(() => http.expectOne({ method: 'PATCH', url: '/api/fabrics/1' }));
  expect(call.request.body).toEqual({ price_per_metre: 0 });
  call.flush({ errors: { price_per_metre: ['Too low.'] } }, { status: 422, statusText: 'Refused' });
  await fixture.whenStable();

  expect(view.querySelector('#price-errors')?.textContent).toContain('Too low.');
  http.verify();
});
