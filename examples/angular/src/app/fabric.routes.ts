import type { Routes } from '@angular/router';
import { provideKyrie } from 'kyrie/angular';
import type { FabricEditor } from './fabric-editor';
import { FabricList } from './fabric-list';

const editor = {
  loadComponent: () => import('./fabric-editor').then(({ FabricEditor }) => FabricEditor),
  canDeactivate: [(component: FabricEditor) => component.confirmLeaving()],
};

export const fabricRoutes: Routes = [
  {
    path: '',
    component: FabricList,
    // With a store, the table and the editor hold the same object for a fabric.
    providers: [provideKyrie({ baseUrl: '/api', store: true })],
    children: [
      { path: 'new', ...editor },
      { path: ':id', ...editor },
    ],
  },
];
