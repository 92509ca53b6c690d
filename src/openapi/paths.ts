import type { Dict } from '../objects.ts';
import type { JsonSchema } from '../validators/checks.ts';
import { identityOf, parametersOf } from './parameters.ts';
import { type PathParameter, templatesOf } from './path-pattern.ts';
import { requestBodyOf } from './request-body.ts';
import { responsesOf, withSuccess } from './responses.ts';
import { type App, type DescribedRoute, describedRoutes, readsBody } from './routes.ts';
import { type ComponentWriter, freeName } from './schemas.ts';

export type Paths = Record<string, Record<string, Dict>>;

/** The ways into a document's `components`. */
export interface Components {
  readonly requests: ComponentWriter;
  readonly responses: ComponentWriter;
  readonly problem: JsonSchema;
  /** Those that the program has given, by name. */
  readonly parameters: Record<string, Dict>;
}

const PARAMETERS_PREFIX = '#/components/parameters/';

const parametersIn = (owner: Dict | undefined): Dict[] => (owner?.parameters ?? []) as Dict[];

/** A reference counts as the parameter that it leads to. */
function identityIn(components: Components, parameter: Dict): unknown {
  const { $ref } = parameter;
  if ($ref === undefined) return identityOf(parameter);
  const [, target] = Object.entries(components.parameters).find(([name]) => PARAMETERS_PREFIX + name === $ref) ?? [];
  return target && !target.$ref ? identityOf(target) : $ref;
}

/** An operation's parameter would override the one that the program has given to the whole path. */
function withoutParametersOf(pathItem: Dict | undefined, operation: Dict, components: Components): Dict {
  const shared = new Set(parametersIn(pathItem).map((parameter) => identityIn(components, parameter)));
  const parameters = parametersIn(operation).filter((parameter) => !shared.has(identityIn(components, parameter)));
  return { ...operation, parameters };
}

/** The later one wins: for each parameter, for each status, and for each other member as a whole. */
function merged(components: Components, earlier: Dict, later: Dict = {}): Dict {
  const all = [earlier, later].flatMap(parametersIn);
  const parameters = [...new Map(all.map((parameter) => [identityIn(components, parameter), parameter])).values()];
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
  return route.operations.reduce((operation, { members }) => merged(components, operation, members), fromForms);
}

/** The operations of an app, merged with the paths that the program has written itself. */
export function pathsOf(app: App, given: Paths, components: Components): Paths {
  const paths: Paths = {};
  const ids = new Set<unknown>();
  for (const route of describedRoutes(app)) {
    for (const { template, parameters } of templatesOf(route.path)) {
      const generated = withoutParametersOf(given[template], operationOf(route, parameters, components), components);
      const operation = merged(components, generated, given[template]?.[route.method]);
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
