import type { FormOf } from '../engine/declaring/options.ts';
import { describeForm, freeName, type SchemaTarget, toJson } from '../engine/writing/json-schema.ts';
import { ensureForm, planOf } from '../form/form.ts';
import { isEmptyDict } from '../objects.ts';
import type { JsonSchema } from '../validators/keywords.ts';
import { ensureMediaTypes } from './media-types.ts';
import { type Components, type Paths, pathsOf } from './paths.ts';
import { PROBLEM_NAME, PROBLEM_SCHEMA } from './problems.ts';
import { type App, describedRoutes } from './routes.ts';
import { ComponentWriter, SCHEMAS_PREFIX } from './schemas.ts';
import { Security } from './security.ts';

/**
 * Describes what a client sends to a form. The target is draft 2020-12 by default.
 *
 * @example
 * toJsonSchema(AlbumForm, { target: 'openapi-3.0' });
 */
export function toJsonSchema(
  form: FormOf,
  options: { readonly target?: SchemaTarget; readonly partial?: boolean } = {},
): JsonSchema {
  return describeForm(
    planOf(ensureForm(form, 'The first argument of toJsonSchema')),
    options.target,
    'request',
    options.partial,
  );
}

/** The top-level members of the document that the routes cannot tell, such as `servers` and `security`. */
export interface OpenApiOptions {
  readonly info: { readonly title: string; readonly version: string; readonly [member: string]: unknown };
  readonly components?: { readonly schemas?: Record<string, JsonSchema>; readonly [kind: string]: unknown };
  /** The media types to list for a body, or `'preferred'`: multipart if it has a file, and else JSON. All by default. */
  readonly mediaTypes?: readonly string[] | 'preferred';
  readonly [member: string]: unknown;
}

export interface OpenApiDocument extends OpenApiOptions {
  readonly openapi: string;
  readonly paths: Record<string, Record<string, Record<string, unknown>>>;
  readonly components: { readonly schemas: Record<string, JsonSchema> };
}

/**
 * Gives an OpenAPI 3.1 document for the routes of a Hono app that use `apiForm` or `apiOperation`. The `paths`
 * and `components` of the options are merged in.
 *
 * @example
 * app.get('/openapi.json', (c) => c.json(toOpenApi(app, { info: { title: 'Albums', version: '1' } })));
 */
export function toOpenApi(app: App, options: OpenApiOptions): OpenApiDocument {
  // The names that the program has given are taken before any form gets one.
  const schemas = { ...options.components?.schemas };
  const problemName = freeName(PROBLEM_NAME, (name) => Object.hasOwn(schemas, name));
  schemas[problemName] = PROBLEM_SCHEMA;
  const { mediaTypes, ...members } = options;
  const routes = describedRoutes(app);
  ensureMediaTypes(
    mediaTypes,
    routes.flatMap(({ forms }) => forms),
  );
  const security = new Security(options.components?.securitySchemes, options.security);
  const write = (draft?: Components): Components & { paths: Paths } => {
    const components: Components = {
      requests: new ComponentWriter('request', schemas, draft?.requests),
      responses: new ComponentWriter('response', schemas, draft?.responses),
      problem: { $ref: SCHEMAS_PREFIX + problemName },
      parameters: (options.components?.parameters ?? {}) as Components['parameters'],
      security,
      mediaTypes,
    };
    return { ...components, paths: pathsOf(routes, (options.paths ?? {}) as Paths, components) };
  };
  // `ComponentWriter` says why there is a draft.
  const { paths } = write(write());
  const securitySchemes = isEmptyDict(security.schemes) ? undefined : security.schemes;
  return toJson({
    openapi: '3.1.0',
    ...members,
    paths,
    components: { ...options.components, schemas, securitySchemes },
  }) as OpenApiDocument;
}
