// Angular's packages are compiled as they load, unless a build has linked them.
import '@angular/compiler';
import { DOCUMENT, inject } from '@angular/core';
import { TestBed, TestComponentRenderer } from '@angular/core/testing';
import { INITIAL_CONFIG, platformServer, ServerModule } from '@angular/platform-server';
import { Get, linkHeader, Model, Patch, Post, Read, Resource, Write } from 'kyrie';
import type { Action, One, Paged } from 'kyrie';
import { injectClient, injectResource } from 'kyrie/angular';
import { onTestFinished } from 'vitest';

@Resource({ keys: 'snake_case' })
export class Fabric extends Model<Fabric> {
  @Read() readonly id!: number | bigint;
  @Write() name!: string;
  @Write({ type: () => Fabric }) lining?: Fabric;

  @Get('/fabrics/:id') static find: One<Fabric, { id: number }>;
  @Get('/fabrics', { paginate: linkHeader() }) static all: Paged<Fabric>;

  @Post('/fabrics') create!: Action;
  @Patch('/fabrics/:id') save!: Action;
  @Get('/fabrics/:id') reload!: Action;
}

/** Gives each component under test an element in the server's document. */
class RootElements extends TestComponentRenderer {
  private readonly document = inject(DOCUMENT);

  override insertRootElement(id: string) {
    this.document.body.appendChild(this.document.createElement('div')).id = id;
  }
}

/** An application for the current test, with the given providers. */
export function startApp(...providers: unknown[]) {
  // The server's platform brings a DOM of its own.
  const platform = platformServer([{ provide: INITIAL_CONFIG, useValue: {} }]);
  TestBed.initTestEnvironment(ServerModule, platform);
  onTestFinished(() => {
    TestBed.resetTestingModule();
    TestBed.resetTestEnvironment();
    platform.destroy();
  });
  TestBed.configureTestingModule({
    providers: [{ provide: TestComponentRenderer, useClass: RootElements }, providers],
  });
  return {
    get Fabrics() {
      return TestBed.runInInjectionContext(() => injectResource(Fabric));
    },
    get client() {
      return TestBed.runInInjectionContext(() => injectClient());
    },
  };
}
