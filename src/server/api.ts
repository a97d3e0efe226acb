import { ErrorRequestHandler, json, Response, Router } from 'express';
import { ACCOUNTS } from '../contract/account';
import { LIMITS, PRIORITIES } from '../contract/card';
import { asOneOf, asText, InvalidData } from '../contract/checks';
import { parseCard, parseFields, parsePlace } from '../contract/parse-card';
import { ACCOUNT_HEADER } from '../contract/transport';
import { Boards } from './boards';
import { HttpError } from './http-error';
import { simulateNetwork } from './simulate-network';
import { StoredBoard } from './stored-board';
import { visitorOf } from './visitor';

export function createApi(): Router {
  const boards = new Boards();
  const board = (response: Response): StoredBoard => {
    const account = response.req.get(ACCOUNT_HEADER) ?? ACCOUNTS[0];
    return boards.of(visitorOf(response), asOneOf(account, ACCOUNT_HEADER, ACCOUNTS));
  };
  const api = Router().use(json({ limit: '32kb' }), simulateNetwork);

  api.get('/cards', (_request, response) => {
    response.json(board(response).cards);
  });
  api.get('/cards/:id', ({ params }, response) => {
    response.json(board(response).get(params.id));
  });
  api.get('/archive', ({ query: { q = '', priority, before } }, response) => {
    const filter = {
      q: asText(q, 'q', LIMITS.query),
      priority: priority === undefined ? undefined : asOneOf(priority, 'priority', PRIORITIES),
    };
    response.json(board(response).archive(filter, parseCursor(before)));
  });
  api.get('/search', ({ query }, response) => {
    response.json(board(response).search(asText(query['q'], 'q', LIMITS.query)));
  });
  api.post('/cards', ({ body }, response) => {
    response.status(201).json(board(response).add(parseCard(body)));
  });
  api.put('/cards/:id', ({ params, body }, response) => {
    response.json(board(response).edit(params.id, parseFields(body)));
  });
  api.put('/cards/:id/place', ({ params, body }, response) => {
    response.json(board(response).move(params.id, parsePlace(body)));
  });
  api.delete('/cards/:id', ({ params }, response) => {
    response.json(board(response).remove(params.id));
  });
  api.use(() => {
    throw new HttpError(404, 'The API has no such route.');
  });
  return api.use(answerError);
}

function parseCursor(value: unknown): number | undefined {
  if (value === undefined) return undefined;
  if (typeof value === 'string' && /^\d{1,15}$/.test(value)) return Number(value);
  throw new InvalidData('before must be a whole number.');
}

const answerError: ErrorRequestHandler = (error: unknown, _request, response, next) => {
  if (error instanceof InvalidData) {
    response.status(400).json({ error: error.message });
  } else if (error instanceof Error && 'status' in error && typeof error.status === 'number') {
    // Ours, or one of Express's own: malformed JSON, a body that is too large.
    response.status(error.status).json({ error: error.message });
  } else {
    next(error);
  }
};
