import type { Dict } from '../objects.ts';
import type { JsonSchema } from '../validators/checks.ts';
import { identityOf, parametersOf } from './parameters.ts';
import { type PathParameter, templatesOf } from './path-pattern.ts';
import { requestBodyOf } from './request-body.ts';
import { responsesOf, withSuccess } from './responses.ts';
import { type App, type DescribedRoute, describedRoutes, readsBody } from './routes.ts';
import { type ComponentWriter, freeName } from './schemas.ts';

export type Paths = Record<string, Record<string, Dict>>;

/** The ways into a document's `components.schemas`. */
export interface Components {
  readonly requests: ComponentWriter;
  readonly responses: ComponentWriter;
  readonly problem: JsonSchema;
}

/** The later one wins: for each parameter, for each status, and for each other member as a whole. */
function merged(earlier: Dict, later: Dict = {}): Dict {
  const all = [earlier, later].flatMap((operation) => (operation.parameters ?? []) as Dict[]);
  const parameters = [
    ...new Map(all.map((parameter) => [parameter.$ref ?? identityOf(parameter), parameter])).values(),
  ];
  return {
    ...earlier,
    ...Object.fromEntries(Object.entries(later).filter(([, value]) => value !== undefined)),
    parameters: parameters.length > 0 ? parameters : undefined,
    responses: { ...(earlier.responses as Dict), ...(later.responses as Dict) },
  };
}

function operationOf(route: DescribedRoute, inPath: readonly PathParameter[], components: Components): Dict {
  const bodyForms = route.forms.filter(readsBody);
  const fromForms: Dict = {
    parameters: parametersOf(route.forms, inPath, components.requests),
    requestBody: bodyForms.length > 0 ? requestBodyOf(bodyForms, components.requests) : undefined,
    responses: responsesOf(route, components.responses, components.problem),
  };
  return route.operations.reduce((operation, { members }) => merged(operation, members), fromForms);
}

/** The operations of an app, merged with the paths that the program has written itself. */
export function pathsOf(app: App, given: Paths, components: Components): Paths {
  const paths: Paths = {};
  const ids = new Set<unknown>();
  for (const route of describedRoutes(app)) {
    for (const { template, parameters } of templatesOf(route.path)) {
      const operation = merged(operationOf(route, parameters, components), given[template]?.[route.method]);
      operation.responses = withSuccess(operation.responses as Dict);
      // An id must be unique, but one declaration may serve several methods or paths.
      operation.operationId &&= freeName(String(operation.operationId), (id) => ids.has(id));
      ids.add(operation.operationId);
      paths[template] = { ...paths[template], [route.method]: operation };
    }
  }
  // A viewer shows them in this order, so what only the program has written comes after the routes.
  for (const [template, item] of Object.entries(given)) paths[template] = { ...item, ...paths[template] };
  return paths;
}
