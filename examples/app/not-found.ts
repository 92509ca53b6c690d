import type { Context, TypedResponse } from 'hono';

const problem = { type: 'about:blank', title: 'Not Found', status: 404 };

/** `c.notFound()` has no type, so Hono's client would know none of the answers of a handler that returns it. */
export function notFound(c: Context): Response & TypedResponse<typeof problem, 404, 'json'> {
  return c.json(problem, 404, { 'Content-Type': 'application/problem+json' });
}
