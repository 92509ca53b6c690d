import type { Context, MiddlewareHandler } from 'hono';
import type { StatusCode } from 'hono/utils/http-status';
import { streaming } from '../engine/cleaning/uploads.ts';
import type { FormOf, FormOptions, NoOptions } from '../engine/declaring/options.ts';
import { currentSettings, mergeSettings, type Settings } from '../engine/declaring/settings.ts';
import { ValidationError } from '../errors/validation-error.ts';
import type { InstanceWhen, WithSoundHooks } from '../form/class-types.ts';
import type { ExtrasOf, OptionsArgument, Supplied } from '../form/extras-types.ts';
import { ensureForm, type Form, planOf } from '../form/form.ts';
import { formFromRequest } from '../form/from-request.ts';
import { ignore, isDict } from '../objects.ts';
import { ensureSource, type Source } from '../request/read-request.ts';
import { cachedReader } from './body-cache.ts';
import { requestExtras, routeForms } from './route.ts';
import type { Refused, Validated } from './route-types.ts';

export type Awaitable<T> = T | PromiseLike<T>;

export interface ApiFormOptions<
  F extends FormOf,
  From,
  IsPartial,
  Answer,
  Status,
  InInitial = Context,
  InInstance = Context,
  InLocale = Context,
  InOnError = Context,
> {
  readonly initial?: ((c: InInitial) => Awaitable<object | undefined>) | Record<string, unknown>;
  /** The row that a model form updates. If the function finds none, the answer is `c.notFound()`. */
  readonly instance?: ((c: InInstance) => Awaitable<object | null | undefined>) | Record<string, unknown>;
  readonly locale?: ((c: InLocale) => Awaitable<string | undefined>) | string | undefined;
  readonly partial?: IsPartial;
  readonly source?: From;
  readonly settings?: Partial<Settings> & { readonly invalidStatus?: Status };
  /** Answers an invalid form. If it returns nothing, the problem is sent. */
  readonly onError?: (form: InstanceType<F>, c: InOnError) => Answer;
}

/** With the option `instance`, the form's `instance` is never undefined: a request without its row gets a 404. */
export type Bound<Instance, Written> = Written extends { readonly instance: object }
  ? Instance extends { readonly instance: infer Row }
    ? Instance & { readonly instance: NonNullable<Row> }
    : Instance
  : Instance;

function keepExtras(c: Context, extras: object): void {
  const earlier = requestExtras.get(c);
  requestExtras.set(c, earlier && earlier !== extras ? { ...earlier, ...extras } : extras);
}

/** A Worker may be cancelled when its client leaves, and would then not clean up its files. */
function toTheEnd<T>(c: Context, work: Promise<T>): Promise<T> {
  try {
    c.executionCtx.waitUntil(work.catch(ignore));
  } catch {
    // Hono throws where a runtime has no such context, and there nothing is cancelled.
  }
  return work;
}

/**
 * Validates a route's request with a form, and answers an invalid one with problem+json. The handler gets the data from
 * `c.req.valid('json')` and the form from `c.var.form`. With another `source`, the data is `c.req.valid(source)`.
 *
 * Hono does not tell a middleware the app's `Env`. Name it once, as in `extras: (c: Context<Env>) => …`, and `c` has it in
 * the other functions too.
 *
 * @example
 * app.post('/albums', apiForm(AlbumForm), (c) => c.json(AlbumForm.serialize(c.req.valid('json')), 201));
 */
export function apiForm<
  F extends FormOf,
  const From extends Source = 'body',
  const IsPartial extends boolean = false,
  Answer = undefined,
  const Status extends StatusCode = 422,
  Count = number,
  Keys extends PropertyKey = string,
  Written = unknown,
  InExtras extends Context = Context,
  InInstance extends Context = InExtras,
  InInitial extends Context = InInstance,
  InLocale extends Context = InInstance,
  InOnError extends Context = InInstance,
>(
  form: WithSoundHooks<F> & NoInfer<Supplied<Count, Keys>>,
  ...options: OptionsArgument<
    ExtrasOf<F>,
    ApiFormOptions<F, From, IsPartial, Answer, Status, InInitial, InInstance, InLocale, InOnError>,
    (c: InExtras) => Awaitable<ExtrasOf<F>>,
    Count,
    Keys,
    Written
  >
): MiddlewareHandler<
  From extends 'body' | 'query' ? { Variables: { form: Bound<InstanceWhen<IsPartial, F>, Written> } } : NoOptions,
  string,
  Validated<From, F, IsPartial>,
  Refused<Answer, Status>
>;
export function apiForm(form: unknown, given: object = {}): MiddlewareHandler {
  const formClass = ensureForm(form, 'The first argument of apiForm');
  const { partial, source, settings, onError, ...rest } = given as ApiFormOptions<
    FormOf,
    Source,
    boolean,
    unknown,
    number
  >;
  const fixed = { partial, source, settings };
  const perRequest = Object.entries(rest).filter(([, value]) => value !== undefined);
  // These two calls throw for a wrong form or wrong settings when the route is declared, and not in its first request.
  const plan = planOf(formClass);
  mergeSettings(currentSettings(), settings);
  const from = ensureSource(source);
  const target = from === 'body' ? 'json' : from;

  const refuse = async (invalid: Form, c: Context): Promise<Response> => {
    const answer = await onError?.(invalid, c);
    if (answer instanceof Response) return answer;
    // Going through the context keeps the headers that earlier middleware has set.
    const problem = invalid.toResponse();
    for (const [name, value] of problem.headers) c.header(name, value, { append: name === 'vary' && !c.error });
    return c.newResponse(problem.body, problem.status as StatusCode);
  };

  const handle: MiddlewareHandler = async (c, next) => {
    const options: Record<string, unknown> = { ...fixed };
    for (const [name, value] of perRequest) {
      options[name] = typeof value === 'function' ? await value(c) : value;
      // Without its row, an update would be saved as a new one.
      if (name === 'instance' && !options[name]) return c.notFound();
    }
    if (options.extras) keepExtras(c, options.extras);
    if (from === 'param') options.params = c.req.param();
    const bound = await formFromRequest(formClass, c.req.raw, options as FormOptions, cachedReader(c.req));
    if (from === 'body' || from === 'query') c.set('form', bound);
    if (!bound.isValid()) return refuse(bound, c);
    // Several forms may read one part of a request, and the handler's type has the data of them all.
    const [earlier, data]: unknown[] = [c.req.valid(target as never), bound.cleanedData];
    c.req.addValidatedData(target, isDict(earlier) && isDict(data) ? { ...earlier, ...data } : (data as object));
    const succeeds = async (): Promise<boolean> => {
      await next();
      return c.error === undefined && c.finalized && c.res.status < 400;
    };
    await (bound.$run.visit.uploads?.keepIf(succeeds) ?? next());
    // A model form's `save` has lost a race, and the handler has let the error through.
    if (c.error instanceof ValidationError && !bound.isValid()) c.res = await refuse(bound, c);
    return undefined;
  };
  const middleware: MiddlewareHandler = (c, next) =>
    streaming.hasStoredFiles?.(plan) ? toTheEnd(c, handle(c, next)) : handle(c, next);
  const findsInstance = typeof rest.instance === 'function';
  routeForms.set(middleware, { plan, options: fixed, hasOnError: onError !== undefined, findsInstance });
  return middleware;
}
