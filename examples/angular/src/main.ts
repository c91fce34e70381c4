import { provideHttpClient, withInterceptors, type HttpInterceptorFn } from '@angular/common/http';
import { provideBrowserGlobalErrorListeners } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideKyrie } from 'kyrie/angular';
import { Catalogue } from './app/catalogue';

// The server refuses a request without this header, so the page works only if Kyrie's calls pass through here.
const signIn: HttpInterceptorFn = (request, next) =>
  next(
    request.url.startsWith('/api/')
      ? request.clone({ setHeaders: { Authorization: 'Bearer demo' } })
      : request,
  );

bootstrapApplication(Catalogue, {
  providers: [
    provideBrowserGlobalErrorListeners(),
    provideHttpClient(withInterceptors([signIn])),
    provideKyrie({ baseUrl: '/api' }),
  ],
}).catch(console.error);
