import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import { provideRouter } from '@angular/router';
import { injectStore, provideKyrie } from 'kyrie/angular';
import { expect, test, vi } from 'vitest';
import { Fabric } from './fabric';
import { FabricEditor } from './fabric-editor';

async function editTweed() {
  TestBed.configureTestingModule({
    providers: [
      provideRouter([]),
      provideKyrie({ baseUrl: '/api', store: true }),
      provideHttpClientTesting(),
    ],
  });
  const fixture = TestBed.createComponent(FabricEditor);
  fixture.componentRef.setInput('id', '1');
  const http = TestBed.inject(HttpTestingController);
  const request = (method: string) => vi.waitFor(() => http.expectOne({ method, url: '/api/fabrics/1' }));
  (await request('GET')).flush({ id: 1, name: 'Tweed', fibre: 'wool', price_per_metre: 48 });
  await fixture.whenStable();
  const view = fixture.nativeElement as HTMLElement;
  return { fixture, view, request, input: (id: string) => view.querySelector(`#${id}`) as HTMLInputElement };
}

test('the form follows data that is pushed to the store', async () => {
  const { fixture, input } = await editTweed();
  expect(input('name').value).toBe('Tweed');
  TestBed.runInInjectionContext(injectStore).push(Fabric, { id: 1, name: 'Donegal' });
  await fixture.whenStable();
  expect(input('name').value).toBe('Donegal');
});

test("the server's message shows under its field", async () => {
  const { fixture, view, request, input } = await editTweed();
  input('price').value = '0';
  input('price').dispatchEvent(new Event('input'));
  view.querySelector('form')?.dispatchEvent(new Event('submit'));

  const save = await request('PATCH');
  expect(save.request.body).toEqual({ price_per_metre: 0 });
  save.flush({ errors: { price_per_metre: ['Too low.'] } }, { status: 422, statusText: 'Refused' });
  await fixture.whenStable();

  expect(view.querySelector('#price-errors')?.textContent).toContain('Too low.');
});
