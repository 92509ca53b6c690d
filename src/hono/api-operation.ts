import type { Context, MiddlewareHandler } from 'hono';
import type { ContentfulStatusCode, StatusCode } from 'hono/utils/http-status';
import type { FormOf, NoOptions } from '../engine/declaring/options.ts';
import { startWriting, within } from '../engine/writing/writing.ts';
import { ensure, FormDefinitionError } from '../errors/definition-error.ts';
import { ensureForm } from '../form/form.ts';
import { type Dict, isDict, isEmptyDict } from '../objects.ts';
import { type RouteResponse, requestExtras, routeOperations } from './route.ts';
import type { Respond } from './route-types.ts';

/** A form, a list of one form's objects, or no body. */
type Body = FormOf | readonly [FormOf] | null;

interface Described {
  readonly description?: string;
  readonly form?: Body;
  /** OpenAPI's media type objects, for a body that no form writes, such as a file or a stream of events. */
  readonly content?: Readonly<Record<string, object>>;
  /** OpenAPI's header objects, by name. */
  readonly headers?: Readonly<Record<string, object>>;
}

type Declared = Body | Described;

export type ByStatus = { readonly [Status in StatusCode]?: Declared };

export interface Operation<Responses = ByStatus> {
  readonly responses?: Responses;
  /** Members of the OpenAPI operation, such as `summary`, `tags`, `operationId` and `security`. */
  readonly [member: string]: unknown;
}

type AnyRespond = (value: unknown, status: number) => Response;

const WITHOUT_BODY = [204, 205, 304];

function responseOf(status: number, declared: unknown): RouteResponse {
  ensure(Number.isInteger(status) && status >= 200 && status < 600, 'The keys of responses must be HTTP statuses.');
  const {
    description,
    form: body = null,
    content,
    headers,
    ...others
  }: Dict = isDict(declared) ? declared : { form: declared };
  ensure(
    isEmptyDict(others),
    `The response for the status ${status} takes only description, form, content and headers.`,
  );
  ensure(
    content === undefined || isDict(content),
    `The content for the status ${status} must be an object of media types.`,
  );
  ensure(headers === undefined || isDict(headers), `The headers for the status ${status} must be an object of names.`);
  const isList = Array.isArray(body);
  ensure(!isList || body.length === 1, `The list for the status ${status} must hold one form.`);
  const form = body === null ? undefined : ensureForm(isList ? body[0] : body, `The response for the status ${status}`);
  ensure(!(form || content) || !WITHOUT_BODY.includes(status), `The status ${status} has no body, so give it null.`);
  return { description: description as string | undefined, form, isList, content, headers };
}

function answer(c: Context, { form, isList, content }: RouteResponse, value: unknown, status: number): Response {
  ensure(form || !content, `The status ${status} has content that no form writes, so return a Response of your own.`);
  if (!form) return c.body(null, status as StatusCode);
  if (isList && !Array.isArray(value))
    throw new TypeError(`The status ${status} is declared as a list, so respond needs one.`);
  // The extras go through `within`, because the class may have its own static `serialize` with other parameters.
  const written = within(startWriting(requestExtras.get(c)), () =>
    isList ? (value as unknown[]).map((item) => form.serialize(item)) : form.serialize(value),
  );
  return c.json(written as object, status as ContentfulStatusCode);
}

/**
 * Declares a route's responses, and describes it for `toOpenApi`. The handler answers with `c.var.respond(value, status)`,
 * which writes only what that status's form declares.
 *
 * @example
 * app.get('/albums', apiOperation({ summary: 'List albums', responses: { 200: [AlbumForm] } }), async (c) =>
 *   c.var.respond(await listAlbums(), 200),
 * );
 */
export function apiOperation<const Responses extends ByStatus = NoOptions>(
  operation: Operation<Responses>,
): MiddlewareHandler<{ Variables: { respond: Respond<Responses> } }>;
export function apiOperation(operation: Operation): MiddlewareHandler {
  const { responses: declared = {}, ...members } = operation;
  const responses = new Map(
    Object.entries(declared).map(([status, each]) => [Number(status), responseOf(Number(status), each)]),
  );
  const middleware: MiddlewareHandler<{ Variables: { respond: AnyRespond } }> = (c, next) => {
    // An operation in `app.use` may have declared statuses for many routes.
    const outer: AnyRespond | undefined = c.get('respond');
    c.set('respond', (value, status) => {
      const response = responses.get(status);
      if (response) return answer(c, response, value, status);
      if (!outer) throw new FormDefinitionError(`apiOperation declares no response for the status ${status}.`);
      return outer(value, status);
    });
    return next();
  };
  routeOperations.set(middleware, { responses, members });
  return middleware;
}
