import { RequestHandler, Response } from 'express';
import { randomUUID } from 'node:crypto';

export const VISITOR_COOKIE = 'visitor';
const PATTERN = new RegExp(`(?:^|;\\s*)${VISITOR_COOKIE}=([\\da-f-]{36})(?:;|$)`);

/** Gives each browser an id, and so a board of its own. */
export const identifyVisitor: RequestHandler = (request, response, next) => {
  const known = PATTERN.exec(request.headers.cookie ?? '')?.[1];
  const visitor = known ?? randomUUID();
  if (!known) response.cookie(VISITOR_COOKIE, visitor, { httpOnly: true, sameSite: 'lax' });
  response.locals['visitor'] = visitor;
  // Pages and API answers now differ by visitor, so no shared cache may keep them.
  response.set('Cache-Control', 'private, no-cache');
  next();
};

export function visitorOf(response: Response): string {
  return response.locals['visitor'];
}
