import { describeForm, type SchemaTarget, SchemaWriter, toJson } from '../engine/json-schema.ts';
import type { FormOf } from '../engine/options.ts';
import { ensureForm, planOf } from '../form/form.ts';
import type { JsonSchema } from '../validators/checks.ts';
import { operationOf, PROBLEM_NAME, PROBLEM_SCHEMA } from './operation.ts';
import { type App, formRoutes, templatesOf } from './routes.ts';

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
  readonly [member: string]: unknown;
}

export interface OpenApiDocument extends OpenApiOptions {
  readonly openapi: string;
  readonly paths: Record<string, Record<string, Record<string, unknown>>>;
  readonly components: { readonly schemas: Record<string, JsonSchema> };
}

/**
 * Gives an OpenAPI 3.1 document for the routes of a Hono app that use `apiForm`.
 *
 * @example
 * app.get('/openapi.json', (c) => c.json(toOpenApi(app, { info: { title: 'Albums', version: '1' } })));
 */
export function toOpenApi(app: App, options: OpenApiOptions): OpenApiDocument {
  const definitions: Record<string, JsonSchema> = {};
  const writer = new SchemaWriter('draft-2020-12', 'request', {
    prefix: '#/components/schemas/',
    schemas: definitions,
  });
  const paths: OpenApiDocument['paths'] = {};
  for (const { method, path, forms } of formRoutes(app)) {
    for (const { template, parameters } of templatesOf(path)) {
      paths[template] = { ...paths[template], [method]: operationOf(forms, parameters, writer, definitions) };
    }
  }
  const schemas = { ...options.components?.schemas, ...definitions, [PROBLEM_NAME]: PROBLEM_SCHEMA };
  return toJson({
    openapi: '3.1.0',
    ...options,
    paths,
    components: { ...options.components, schemas },
  }) as OpenApiDocument;
}
