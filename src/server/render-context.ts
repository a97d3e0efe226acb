import { Request, Response } from 'express';
import { isIPv6 } from 'node:net';
import { RenderContext } from '../contract/transport';
import { VISITOR_COOKIE, visitorOf } from './visitor';

/** The address comes from the socket: the Host header is the client's to choose. */
export function renderContextOf(request: Request, response: Response): RenderContext {
  const { localAddress = 'localhost', localPort } = request.socket;
  const host = isIPv6(localAddress) ? `[${localAddress}]` : localAddress;
  return {
    apiOrigin: `http://${host}:${localPort}`,
    cookie: `${VISITOR_COOKIE}=${visitorOf(response)}`,
  };
}
