import { HttpInterceptorFn } from '@angular/common/http';
import { inject } from '@angular/core';
import { FAILURE_RATE_HEADER, LATENCY_HEADER } from '../../contract/transport';
import { Network } from './network';

/** Sends the network panel's settings with each request, so that they affect nobody else. */
export const applyConditions: HttpInterceptorFn = (request, next) => {
  const { latency, failureRate } = inject(Network).state();
  const setHeaders = { [LATENCY_HEADER]: `${latency}`, [FAILURE_RATE_HEADER]: `${failureRate}` };
  return next(request.clone({ setHeaders }));
};
