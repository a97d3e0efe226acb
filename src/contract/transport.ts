/** Request headers with which one browser asks the API to be slow or unreliable. */
export const LATENCY_HEADER = 'x-demo-latency';
export const FAILURE_RATE_HEADER = 'x-demo-failure-rate';
export const MAX_LATENCY_MS = 5000;

/** The request header that says which account a call to the API is for. */
export const ACCOUNT_HEADER = 'x-demo-account';

/** What Express hands to a server render, so that it can call the API as the visitor. */
export interface RenderContext {
  apiOrigin: string;
  cookie: string;
}
