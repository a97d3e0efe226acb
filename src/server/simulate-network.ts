import { Request, RequestHandler } from 'express';
import { setTimeout } from 'node:timers/promises';
import { InvalidData } from '../contract/checks';
import { FAILURE_RATE_HEADER, LATENCY_HEADER, MAX_LATENCY_MS } from '../contract/transport';
import { HttpError } from './http-error';

/** Delays or fails a request as its own headers ask, before it has changed anything. */
export const simulateNetwork: RequestHandler = async (request, _response, next) => {
  const latency = numberIn(request, LATENCY_HEADER, MAX_LATENCY_MS);
  const failureRate = numberIn(request, FAILURE_RATE_HEADER, 100);
  if (latency) await setTimeout(latency);
  if (Math.random() * 100 < failureRate) throw new HttpError(503, 'The server failed on purpose.');
  next();
};

function numberIn(request: Request, header: string, max: number): number {
  const value = Number(request.get(header) ?? 0);
  if (value >= 0 && value <= max) return value;
  throw new InvalidData(`${header} must be a number from 0 to ${max}.`);
}
