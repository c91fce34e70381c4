import { provideHttpClient, withInterceptors, type HttpInterceptorFn } from '@angular/common/http';
import { provideBrowserGlobalErrorListeners, type ApplicationConfig } from '@angular/core';
import { provideRouter, withComponentInputBinding, withRouterConfig, type Routes } from '@angular/router';

// The server refuses a request without this header, so the page works only if Kyrie's calls pass through here.
const signIn: HttpInterceptorFn = (request, next) =>
  next(
    request.url.startsWith('/api/')
      ? request.clone({ setHeaders: { Authorization: 'Bearer demo' } })
      : request,
  );

const routes: Routes = [
  // Kyrie loads with the feature that uses it.
  { path: 'fabrics', loadChildren: () => import('./fabric.routes').then(({ fabricRoutes }) => fabricRoutes) },
  { path: '**', redirectTo: 'fabrics' },
];

export const appConfig: ApplicationConfig = {
  providers: [
    provideBrowserGlobalErrorListeners(),
    provideRouter(
      routes,
      withComponentInputBinding(),
      withRouterConfig({ defaultQueryParamsHandling: 'merge', canceledNavigationResolution: 'computed' }),
    ),
    provideHttpClient(withInterceptors([signIn])),
  ],
};
