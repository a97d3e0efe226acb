import { HttpInterceptorFn } from '@angular/common/http';
import { inject } from '@angular/core';
import { ACCOUNT_HEADER } from '../../contract/transport';
import { Account } from './account';

/**
 * Names the account that this tab shows. The cookie would not do: all tabs share it, so one that
 * has yet to hear of a switch would send its change to the other account.
 */
export const nameAccount: HttpInterceptorFn = (request, next) =>
  next(request.clone({ setHeaders: { [ACCOUNT_HEADER]: inject(Account).id() ?? 'none' } }));
