import { currentSettings, mergeSettings, type Settings } from '../engine/declaring/settings.ts';
import { type RouteForm, type RouteOperation, routeForms, routeOperations } from '../hono/route.ts';
import { covers, segmentsOf } from './path-pattern.ts';

export interface App {
  readonly routes: readonly { readonly method: string; readonly path: string; readonly handler: object }[];
}

export interface PlacedForm extends RouteForm {
  /** The path that it is registered for, which names the path parameters that it gets. */
  readonly path: string;
}

export interface DescribedRoute {
  readonly method: string;
  readonly path: string;
  readonly forms: readonly PlacedForm[];
  readonly operations: readonly RouteOperation[];
}

/** One handler or middleware of an app. */
interface Step {
  readonly method: string;
  readonly path: string;
  readonly form: RouteForm | undefined;
  readonly operation: RouteOperation | undefined;
}

const ANY_METHOD = 'ALL';

export const METHODS: readonly string[] = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];

export const readsBody = ({ options }: RouteForm): boolean => (options.source ?? 'body') === 'body';

export function settingsOf({ plan, options }: RouteForm): Settings {
  return mergeSettings(mergeSettings(currentSettings(), plan.settings), options.settings);
}

function declaredBy<T>(declarations: WeakMap<object, T>, handler: object | undefined): T | undefined {
  if (!handler) return undefined;
  // Hono wraps the handlers of a mounted app that has its own error handler.
  const { __COMPOSED_HANDLER: wrapped } = handler as { __COMPOSED_HANDLER?: object };
  return declarations.get(handler) ?? declaredBy(declarations, wrapped);
}

/** What a request passes on its way to a route's last handler. Middleware that is added after that never runs. */
function routeTo(last: Step, steps: readonly Step[]): DescribedRoute {
  const passed = steps
    .slice(0, steps.indexOf(last) + 1)
    .filter(({ method, path }) => (method === last.method || method === ANY_METHOD) && covers(path, last.path));
  const forms = passed.flatMap(({ form, path }) => (form ? { ...form, path } : []));
  // `app.all` has no method of its own, so it is listed under the one that fits its forms.
  const fitting = forms.some(readsBody) ? 'post' : 'get';
  return {
    method: last.method === ANY_METHOD ? fitting : last.method.toLowerCase(),
    path: last.path,
    forms,
    operations: passed.flatMap(({ operation }) => operation ?? []),
  };
}

/** Each method and path that goes through an `apiForm` or an `apiOperation`, on the route or in `app.use`. */
export function describedRoutes({ routes }: App): DescribedRoute[] {
  const steps: Step[] = routes.map(({ method, path, handler }) => ({
    method,
    path,
    form: declaredBy(routeForms, handler),
    operation: declaredBy(routeOperations, handler),
  }));
  const concrete = steps.filter(({ method }) => method !== ANY_METHOD);
  // Hono lists `app.use` and `app.all` alike. An entry that covers no other route is taken to be a route itself.
  const general = steps.filter(
    ({ method, path, form, operation }) =>
      method === ANY_METHOD &&
      (form || (operation && !segmentsOf(path).at(-1)?.isWildcard)) &&
      !concrete.some((route) => covers(path, route.path)),
  );
  const lastSteps = new Map([...concrete, ...general].map((step) => [`${step.method} ${step.path}`, step]));
  return [...lastSteps.values()]
    .map((last) => routeTo(last, steps))
    .filter(({ method, forms, operations }) => METHODS.includes(method) && forms.length + operations.length > 0);
}
