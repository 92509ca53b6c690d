import type { Context, MiddlewareHandler } from 'hono';
import type { StatusCode } from 'hono/utils/http-status';
import type { FormOf, NoOptions } from '../engine/declaring/options.ts';
import { currentSettings, mergeSettings, type Settings } from '../engine/declaring/settings.ts';
import type { InstanceWhen, WithSoundHooks } from '../form/class-types.ts';
import type { ExtrasOf } from '../form/extras-types.ts';
import type { Form } from '../form/form.ts';
import { type Dict, remember } from '../objects.ts';
import type { Source } from '../request/read-request.ts';
import { type ApiFormOptions, type Awaitable, apiForm, type Bound } from './api-form.ts';
import { apiOperation, type ByStatus, type Operation } from './api-operation.ts';
import { requestExtras, routeForms, routeOperations } from './route.ts';
import type { Refused, Respond, Validated } from './route-types.ts';

interface ApiDefaults<C, Extras, Answer, Status> {
  /** What all forms need, such as the database and the user. It runs once for a request. */
  readonly extras?: (c: C) => Awaitable<Extras>;
  readonly locale?: ((c: NoInfer<C>) => Awaitable<string | undefined>) | string | undefined;
  readonly settings?: Partial<Settings> & { readonly invalidStatus?: Status };
  /** Answers an invalid form. If it returns nothing, the problem is sent. */
  readonly onError?: (form: Form, c: NoInfer<C>) => Answer;
}

type Merged<Extras, Own> = keyof Own extends never ? Extras : Omit<Extras, keyof Own> & Own;

type RouteOptions<F extends FormOf, C, Extras, Own, From, IsPartial, Answer, Status> = Omit<
  ApiFormOptions<F, From, IsPartial, Answer, Status, C, C, C, C>,
  'instance'
> & {
  /** They are merged over the app's. */
  readonly extras?: ((c: C) => Awaitable<Own>) | Own;
  /** The row that a model form updates. If the function finds none, the answer is `c.notFound()`. */
  readonly instance?: ((c: C, extras: Merged<Extras, Own>) => Awaitable<object | null | undefined>) | Dict;
};

/** The compiler's message quotes these words, and what the form needs. */
type Provided<F extends FormOf, Extras> = Extras extends ExtrasOf<F> ? unknown : { 'needs the extras': ExtrasOf<F> };

type Either<Own, Default> = [Own] extends [never] ? Default : Own;

/** What `defineApi` returns. */
export interface Api<C, Extras, DefaultAnswer, DefaultStatus extends StatusCode> {
  readonly apiForm: DefinedApiForm<C, Extras, DefaultAnswer, DefaultStatus>;
  readonly apiOperation: DefinedApiOperation<Extras>;
}

/** `apiForm`, with the app's defaults. A route's own options win. */
export type DefinedApiForm<C, Extras, DefaultAnswer, DefaultStatus extends StatusCode> = <
  F extends FormOf,
  const From extends Source = 'body',
  const IsPartial extends boolean = false,
  Answer = never,
  const Status extends StatusCode = never,
  Own extends object = NoOptions,
  Keys extends keyof AnyOptions = never,
>(
  form: WithSoundHooks<F> & NoInfer<Provided<F, Merged<Extras, Own>>>,
  options?: RouteOptions<F, C, Extras, Own, From, IsPartial, Answer, Status> & { readonly [_ in Keys]?: unknown },
) => MiddlewareHandler<
  {
    Variables: { extras: Merged<Extras, Own> } & (From extends 'body' | 'query'
      ? { form: Bound<InstanceWhen<IsPartial, F>, Record<Keys, object>> }
      : NoOptions);
  },
  string,
  Validated<From, F, IsPartial>,
  Refused<Either<Answer, DefaultAnswer>, Either<Status, DefaultStatus>>
>;

/** `apiOperation`, whose `respond` has the app's extras. */
export type DefinedApiOperation<Extras> = <const Responses extends ByStatus = NoOptions>(
  operation: Operation<Responses>,
) => MiddlewareHandler<{ Variables: { respond: Respond<Responses>; extras: Extras } }>;

type AnyDefaults = ApiDefaults<Context, object, unknown, number>;
type AnyOptions = RouteOptions<FormOf, Context, object, object, Source, boolean, unknown, number>;

/** Merges `own` over `base`. Unlike a spread, this keeps the getters of both, and the class of `base`. */
function over(base: object, own: object): object {
  const members = { ...Object.getOwnPropertyDescriptors(base), ...Object.getOwnPropertyDescriptors(own) };
  return Object.create(Object.getPrototypeOf(base), members);
}

/** As `mergeSettings`, for two sets of changes. */
function mergeChanges(base: Partial<Settings>, own: Partial<Settings>): Partial<Settings> {
  return {
    ...base,
    ...Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)),
    parsers: { ...base.parsers, ...own.parsers },
    locales: { ...base.locales, ...own.locales },
    populationStrategies: new Map([...(base.populationStrategies ?? []), ...(own.populationStrategies ?? [])]),
  };
}

/**
 * Gives an `apiForm` and an `apiOperation` with an app's defaults and its `Env`. A handler has the extras as `c.var.extras`.
 *
 * @example
 * const { apiForm, apiOperation } = defineApi({ extras: (c: Context<Env>) => ({ db: drizzle(c.env.DB) }) });
 */
export function defineApi<
  C extends Context = Context,
  Extras extends object = NoOptions,
  Answer = undefined,
  const Status extends StatusCode = 422,
>(defaults?: ApiDefaults<C, Extras, Answer, Status>): Api<C, Extras, Answer, Status>;
export function defineApi(defaults: AnyDefaults = {}): unknown {
  mergeSettings(currentSettings(), defaults.settings);
  /** By request: the app's extras, with those that the route has added so far. */
  const states = new WeakMap<Context, Promise<{ extras: object }>>();
  const stateOf = (c: Context): Promise<{ extras: object }> =>
    remember(states, c, async () => ({ extras: (await defaults.extras?.(c)) ?? {} }));

  /** Gives the handler and `respond` the app's extras, with those of the route's forms over them. */
  function withExtras(plain: MiddlewareHandler): MiddlewareHandler {
    const middleware: MiddlewareHandler = (c, next) =>
      plain(c, async () => {
        const { extras } = await stateOf(c);
        const earlier = requestExtras.get(c) ?? extras;
        requestExtras.set(c, earlier === extras ? extras : over(extras, { ...earlier, ...extras }));
        c.set('extras', extras);
        await next();
      });
    for (const known of [routeForms, routeOperations] as WeakMap<object, unknown>[])
      if (known.has(plain)) known.set(middleware, known.get(plain));
    return middleware;
  }

  function formWithDefaults(form: FormOf, options: AnyOptions = {}): MiddlewareHandler {
    const { extras, instance, locale = defaults.locale, onError = defaults.onError, ...rest } = options;
    const ofRoute = new WeakMap<Context, Promise<object>>();
    const extrasOf = (c: Context): Promise<object> =>
      remember(ofRoute, c, async () => {
        const state = await stateOf(c);
        if (extras) state.extras = over(state.extras, typeof extras === 'function' ? await extras(c) : extras);
        return state.extras;
      });
    return apiForm(
      form as never,
      {
        extras: extrasOf,
        instance: typeof instance === 'function' ? async (c: Context) => instance(c, await extrasOf(c)) : instance,
        ...rest,
        locale,
        onError,
        settings:
          defaults.settings && rest.settings
            ? mergeChanges(defaults.settings, rest.settings)
            : (rest.settings ?? defaults.settings),
      } as never,
    ) as MiddlewareHandler;
  }

  return {
    apiForm: (form: FormOf, options?: AnyOptions) => withExtras(formWithDefaults(form, options)),
    apiOperation: (operation: Operation) => withExtras(apiOperation(operation) as MiddlewareHandler),
  };
}
