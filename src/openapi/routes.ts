import { type RouteForm, routeForms } from '../hono/route.ts';

export interface App {
  readonly routes: readonly { readonly method: string; readonly path: string; readonly handler: object }[];
}

export interface FormRoute {
  readonly method: string;
  readonly path: string;
  readonly forms: readonly RouteForm[];
}

function formOf(handler: object | undefined): RouteForm | undefined {
  // Hono wraps the handlers of a mounted app that has its own error handler.
  return (
    handler && (routeForms.get(handler) ?? formOf((handler as { __COMPOSED_HANDLER?: object }).__COMPOSED_HANDLER))
  );
}

const covers = (pattern: string, path: string): boolean =>
  pattern === path || (pattern.endsWith('*') && `${path}/`.startsWith(pattern.slice(0, -1)));

/** Each method and path that goes through an `apiForm`, whether that stands on the route or in `app.use`. */
export function formRoutes({ routes }: App): FormRoute[] {
  const guards = routes.flatMap(({ method, path, handler }) =>
    [formOf(handler) ?? []].flat().map((form) => ({ method, path, form })),
  );
  const concrete = routes.filter(({ method }) => method !== 'ALL');
  // `app.all` has no method of its own, so it is listed under the one that fits its source.
  const general = guards
    .filter((guard) => guard.method === 'ALL' && !concrete.some(({ path }) => covers(guard.path, path)))
    .map(({ path, form }) => ({ method: form.options.source === 'query' ? 'GET' : 'POST', path }));
  const distinct = new Map([...concrete, ...general].map((route) => [`${route.method} ${route.path}`, route]));
  return [...distinct.values()].flatMap(({ method, path }) => {
    const forms = guards.filter(
      (guard) => (guard.method === method || guard.method === 'ALL') && covers(guard.path, path),
    );
    const describable = forms.length > 0 && /^(GET|PUT|POST|DELETE|OPTIONS|HEAD|PATCH|TRACE)$/.test(method);
    return describable ? { method: method.toLowerCase(), path, forms: forms.map((guard) => guard.form) } : [];
  });
}

export interface PathTemplate {
  readonly template: string;
  readonly parameters: object[];
}

/** Hono's `/:id{[0-9]+}` is OpenAPI's `/{id}`. An optional parameter gives two paths. */
export function templatesOf(path: string): PathTemplate[] {
  const templates: PathTemplate[] = [];
  let current: PathTemplate = { template: '', parameters: [] };
  for (const [segment, name, pattern, optional] of path.matchAll(
    /\/:([^/{?]+)(?:\{(.*?)\}(?=[/?]|$))?(\?)?|\/[^/]*/g,
  )) {
    if (optional) templates.push({ ...current, template: current.template || '/' });
    const parameter = name ?? (segment === '/*' ? `wildcard${current.parameters.length + 1}` : undefined);
    const schema = { type: 'string', pattern: pattern && `^(?:${pattern})$` };
    current = {
      template: current.template + (parameter ? `/{${parameter}}` : segment),
      parameters: parameter
        ? [...current.parameters, { name: parameter, in: 'path', required: true, schema }]
        : current.parameters,
    };
  }
  return [...templates, current];
}
