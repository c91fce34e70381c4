import { provideHttpClient, withInterceptors, type HttpInterceptorFn } from '@angular/common/http';
import type { ApplicationConfig } from '@angular/core';
import { provideKyrie } from 'kyrie/angular';

const signIn: HttpInterceptorFn = (request, next) =>
  next(request.clone({ setHeaders: { Authorization: 'Bearer demo' } }));

export const appConfig: ApplicationConfig = {
  providers: [provideHttpClient(withInterceptors([signIn])), provideKyrie({ baseUrl: '/api' })],
};

import { Get, Model, Patch, Read, Resource, Write, type Action, type One } from 'kyrie';

@Resource()
export class Fabric extends Model<Fabric> {
  @Read() readonly id!: number;
  @Write() name = '';

  @Get('/fabrics/:id') static find: One<Fabric, { id: number }>;
  @Patch('/fabrics/:id') save!: Action;
}

import { Component, input, resource } from '@angular/core';
import { injectResource, recordSignal } from 'kyrie/angular';

@Component({
  selector: 'app-fabric-editor',
  template: `
    @if (fabric(); as fabric) {
      <input #name aria-label="Name" [value]="fabric.name" (input)="fabric.assign({ name: name.value })" />
      @for (message of fabric.errors['name']; track message) {
        <p role="alert">{{ message }}</p>
      }
      <button [disabled]="!fabric.isDirty" (click)="fabric.save()">Save</button>
      <button (click)="fabric.rollback()">Undo</button>
    } @else {
      <p>{{ loaded.error()?.message ?? 'Loading…' }}</p>
    }
  `,
})
export class FabricEditor {
  readonly id = input.required<number>();
  private readonly Fabrics = injectResource(Fabric);

  protected readonly loaded = resource({
    params: () => ({ id: this.id() }),
    loader: ({ params, abortSignal }) => this.Fabrics.find(params, { signal: abortSignal }),
  });

  protected readonly fabric = recordSignal(() => (this.loaded.hasValue() ? this.loaded.value() : undefined));
}

import { defer, finalize, type Observable } from 'rxjs';

export function fromCall<Result>(call: (signal: AbortSignal) => Promise<Result>): Observable<Result> {
  return defer(() => {
    const controller = new AbortController();
    return defer(() => call(controller.signal)).pipe(finalize(() => controller.abort()));
  });
}

import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import { expect, test, vi } from 'vitest';

test('shows the fabric', async () => {
  TestBed.configureTestingModule({
    providers: [provideKyrie({ baseUrl: '/api' }), provideHttpClientTesting()],
  });
  const fixture = TestBed.createComponent(FabricEditor);
  fixture.componentRef.setInput('id', 1);

  const http = TestBed.inject(HttpTestingController);
  const call = await vi.waitFor(() => http.expectOne('/api/fabrics/1'));
  call.flush({ id: 1, name: 'silk' });
  await fixture.whenStable();

  expect((fixture.nativeElement as HTMLElement).querySelector('input')?.value).toBe('silk');
});
