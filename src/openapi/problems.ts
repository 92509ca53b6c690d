import type { Field } from '../engine/field.ts';
import type { RouteForm } from '../hono/route.ts';
import type { JsonSchema } from '../validators/keywords.ts';
import { itemsOf } from './flat-values.ts';
import { readsBody, settingsOf } from './routes.ts';

const text = { type: 'string' };
const error = {
  type: 'object',
  properties: {
    code: text,
    message: text,
    path: { type: 'array', items: { type: ['string', 'integer'] } },
    pointer: text,
    params: { type: 'object', additionalProperties: true },
  },
  required: ['code', 'message', 'path', 'pointer'],
};

export const PROBLEM_SCHEMA: JsonSchema = {
  type: 'object',
  properties: {
    type: text,
    title: text,
    status: { type: 'integer' },
    detail: text,
    errors: { type: 'array', items: error },
    source: { type: 'string', enum: ['query', 'param', 'header', 'cookie'] },
    truncated: { type: 'boolean' },
  },
  required: ['type', 'title', 'status', 'detail', 'errors'],
};

/** It has a dot, so that it cannot collide with the name of a form's class. */
export const PROBLEM_NAME = 'Problem.Details';

function holdsObject(field: Field): boolean {
  return field.$shape.kind === 'object' || itemsOf(field).some(holdsObject);
}

/** The statuses that a form can refuse a request with, each with its description. */
export function refusalsOf(form: RouteForm): Map<number, string> {
  const { plan, options } = form;
  const fields = plan.entries.map(({ field }) => field);
  // Only declared keys are read from a path, headers or cookies, so only nested values there can exceed a limit.
  const isOpenEnded = readsBody(form) || options.source === 'query' || plan.envelope !== undefined;
  const refusals = new Map<number, string>();
  if (isOpenEnded || options.source === 'cookie' || fields.some(holdsObject))
    refusals.set(400, 'The request cannot be decoded.');
  if (isOpenEnded || fields.some(({ $shape }) => $shape.kind)) refusals.set(413, 'The request is over a limit.');
  if (readsBody(form)) refusals.set(415, 'The media type, charset or coding is not accepted.');
  return refusals.set(settingsOf(form).invalidStatus, 'The data is not valid.');
}
