import { freeName } from '../engine/writing/json-schema.ts';
import { type Dict, groupBy, remember } from '../objects.ts';
import type { JsonSchema } from '../validators/keywords.ts';
import { type Alternative, eitherOf } from './alternatives.ts';
import { type MediaTypes, mediaTypesOf } from './media-types.ts';
import { identityOf, parametersOf } from './parameters.ts';
import { namesIn, type PathParameter, templatesOf, withoutNames } from './path-pattern.ts';
import { requestBodyOf } from './request-body.ts';
import { responsesOf, withSuccess } from './responses.ts';
import { type DescribedRoute, METHODS, readsBody } from './routes.ts';
import type { ComponentWriter } from './schemas.ts';
import type { Security } from './security.ts';

export type Paths = Record<string, Record<string, Dict>>;

/** What the operations of one document share. */
export interface Components {
  readonly requests: ComponentWriter;
  readonly responses: ComponentWriter;
  readonly problem: JsonSchema;
  /** The program's own `components.parameters`, by name. */
  readonly parameters: Record<string, Dict>;
  readonly security: Security;
  readonly mediaTypes: MediaTypes;
}

const PARAMETERS_PREFIX = '#/components/parameters/';

/** OpenAPI ignores parameters of these names. The media types of the body and the responses stand for the first two. */
const [ACCEPT, CONTENT_TYPE, AUTHORIZATION] = ['header accept', 'header content-type', 'header authorization'];

const parametersIn = (owner: Dict | undefined): Dict[] => (owner?.parameters ?? []) as Dict[];

/** The parameter that a reference leads to, or else the parameter as it is. */
function resolved(components: Components, parameter: Dict): Dict {
  const named = Object.entries(components.parameters).find(([name]) => PARAMETERS_PREFIX + name === parameter.$ref);
  return named && !named[1].$ref ? named[1] : parameter;
}

function identityIn(components: Components, parameter: Dict): unknown {
  const target = resolved(components, parameter);
  return target.$ref ?? identityOf(target);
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
  const parameters = parametersOf(route.forms, inPath, components.requests);
  const [contentType, authorization] = [CONTENT_TYPE, AUTHORIZATION].map((identity) =>
    parameters.find((parameter) => identityOf(parameter) === identity),
  );
  const allowed = ((contentType?.schema as JsonSchema | undefined)?.enum ?? []) as string[];
  const hasOwnSecurity = route.operations.some(({ members }) => members.security);
  const fromForms: Dict = {
    parameters: parameters.filter(
      (parameter) => ![ACCEPT, CONTENT_TYPE, AUTHORIZATION].includes(identityOf(parameter)),
    ),
    security: authorization && !hasOwnSecurity ? components.security.requirementsFor(authorization) : undefined,
    requestBody:
      bodyForms.length > 0
        ? requestBodyOf(bodyForms, mediaTypesOf(bodyForms, components.mediaTypes, allowed), components.requests)
        : undefined,
    responses: responsesOf(route, components.responses, components.problem),
  };
  return route.operations.reduce((operation, { members }) => merged(components, operation, members), fromForms);
}

/** Gives the path parameters of an operation or a path item the names that another template has in their places. */
function renamed(owner: Dict, from: string, to: string, components: Components): Dict {
  if (from === to || !owner.parameters) return owner;
  const parameters = parametersIn(owner).map((parameter) => {
    const target = resolved(components, parameter);
    const name = target.in === 'path' && namesIn(to)[namesIn(from).indexOf(String(target.name))];
    return name ? { ...target, name } : parameter;
  });
  return { ...owner, parameters };
}

/** The program's own paths, each under the template that the document has for it. */
function givenPaths(given: Paths, templateFor: (template: string) => string, components: Components): Paths {
  const paths: Paths = {};
  for (const [from, item] of Object.entries(given)) {
    const to = templateFor(from);
    const members = Object.entries(renamed(item, from, to, components)).map(([name, member]) => [
      name,
      METHODS.includes(name) ? renamed(member as Dict, from, to, components) : member,
    ]);
    paths[to] = { ...paths[to], ...Object.fromEntries(members) };
  }
  return paths;
}

interface Placed extends Alternative {
  readonly template: string;
  readonly method: string;
}

/** The operations of an app, merged with the paths that the program has written itself. */
export function pathsOf(routes: readonly DescribedRoute[], written: Paths, components: Components): Paths {
  // Templates that differ only in their names are one path to OpenAPI, so the first stands for all.
  const templates = new Map<string, string>();
  const templateFor = (template: string): string => remember(templates, withoutNames(template), () => template);
  const placed = routes.flatMap((route) =>
    templatesOf(route.path).map(({ template: own, parameters }): Placed => {
      const template = templateFor(own);
      const operation = renamed(operationOf(route, parameters, components), own, template, components);
      return { template, method: route.method, path: route.path, operation };
    }),
  );
  const given = givenPaths(written, templateFor, components);
  const paths: Paths = {};
  const ids = new Set<unknown>();
  for (const alternatives of groupBy(placed, ({ method, template }) => `${method} ${template}`).values()) {
    const { template, method } = alternatives[0] as Placed;
    const own = given[template]?.[method];
    const described = alternatives.map(({ path, operation }) => ({
      path,
      operation: { ...operation, responses: withSuccess(operation.responses as Dict, own?.responses as Dict) },
    }));
    const operation = merged(
      components,
      withoutParametersOf(given[template], eitherOf(described, components.security.general), components),
      own,
    );
    // An id must be unique, but one declaration may serve several methods or paths.
    operation.operationId &&= freeName(String(operation.operationId), (id) => ids.has(id));
    ids.add(operation.operationId);
    paths[template] = { ...paths[template], [method]: operation };
  }
  // A viewer shows them in this order, so what only the program has written comes after the routes.
  for (const [template, item] of Object.entries(given)) paths[template] = { ...item, ...paths[template] };
  return paths;
}
