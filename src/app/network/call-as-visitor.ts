import { HttpInterceptorFn } from '@angular/common/http';
import { inject, REQUEST_CONTEXT } from '@angular/core';
import { RenderContext } from '../../contract/transport';

/** During a server render there is no browser to supply the API's address and the cookie. */
export const callAsVisitor: HttpInterceptorFn = (request, next) => {
  // `server.ts` passes this to each render; in the browser it is null.
  const context = inject(REQUEST_CONTEXT, { optional: true }) as RenderContext | null;
  if (!context || !request.url.startsWith('/api/')) return next(request);
  const { apiOrigin, cookie } = context;
  return next(request.clone({ url: apiOrigin + request.url, setHeaders: { cookie } }));
};
