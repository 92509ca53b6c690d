import type { Field } from '../engine/field.ts';
import type { SchemaWriter } from '../engine/json-schema.ts';
import { currentSettings, mergeSettings, type Settings } from '../engine/settings.ts';
import type { RouteForm } from '../hono/route.ts';
import type { Dict } from '../objects.ts';
import type { JsonSchema } from '../validators/checks.ts';

const text = { type: 'string' };
const error = {
  type: 'object',
  properties: {
    code: text,
    message: text,
    path: { type: 'array', items: { type: ['string', 'integer'] } },
    pointer: text,
    params: { type: 'object' },
  },
  required: ['code', 'message', 'path', 'pointer'],
};

export const PROBLEM_SCHEMA: JsonSchema = {
  type: 'object',
  properties: {
    type: text,
    title: text,
    status: { type: 'integer' },
    detail: text,
    errors: { type: 'array', items: error },
    truncated: { type: 'boolean' },
  },
  required: ['type', 'title', 'status', 'detail', 'errors'],
};

/** A form's name has no dot, so none can take this one. */
export const PROBLEM_NAME = 'Problem.Details';

function settingsOf({ plan, options }: RouteForm): Settings {
  return mergeSettings(mergeSettings(currentSettings(), plan.settings), options.settings);
}

const isFile = ({ $shape }: Field): boolean =>
  ($shape.kind === 'list' ? $shape.item?.(0)?.$shape : $shape)?.kind === 'file';
const isNested = ({ $shape }: Field): boolean =>
  $shape.kind === 'object' || /^(object|list)$/.test($shape.item?.(0)?.$shape.kind ?? '');

function queryParameters({ plan, options }: RouteForm, writer: SchemaWriter): Dict[] {
  return plan.entries
    .filter(({ field }) => !field.options.disabled)
    .map(({ key, field }) => {
      const schema = writer.describe(field);
      const required = field.required && field.options.default === undefined && !options.partial;
      // OpenAPI has no style for deep nesting, and JSON text may stand for any nested field.
      return {
        name: key,
        in: 'query',
        description: field.helpText,
        required,
        ...(isNested(field) ? { content: { 'application/json': { schema } } } : { schema }),
      };
    });
}

function requestBody(form: RouteForm, writer: SchemaWriter, definitions: Record<string, JsonSchema>): Dict {
  const { plan, options } = form;
  const schema = writer.form(plan, options.partial === true, true);
  const whole = definitions[String(schema.$ref).split('/').at(-1) as string] as JsonSchema;
  const nested = plan.entries
    .filter(({ field }) => isNested(field))
    .map(({ key }) => [key, { contentType: 'application/json' }]);
  const encoding = nested.length > 0 ? Object.fromEntries(nested) : undefined;
  const binary = { type: 'string', format: 'binary' };
  const files = plan.entries
    .filter(({ field }) => isFile(field))
    .map(({ key, field }) => [key, field.$shape.kind === 'list' ? { type: 'array', items: binary } : binary]);
  const withFiles =
    files.length > 0
      ? { ...whole, properties: { ...(whole.properties as Dict), ...Object.fromEntries(files) } }
      : schema;
  const flat: Dict = {
    'application/x-www-form-urlencoded': { schema, encoding },
    'multipart/form-data': { schema: withFiles, encoding },
  };
  // OpenAPI can describe only an object in those two, and a form set takes a list.
  const types = Object.entries(settingsOf(form).parsers).filter(
    ([type, parser]) => parser && !(flat[type] && plan.definition.body),
  );
  return {
    required: whole.required !== undefined || whole.type === 'array',
    content: Object.fromEntries(types.map(([type]) => [type, flat[type] ?? { schema }])),
  };
}

export function operationOf(
  forms: readonly RouteForm[],
  pathParameters: object[],
  writer: SchemaWriter,
  definitions: Record<string, JsonSchema>,
): Dict {
  const body = forms.findLast(({ options }) => options.source !== 'query');
  const queries = forms
    .filter(({ options }) => options.source === 'query')
    .flatMap((form) => queryParameters(form, writer));
  const parameters = [...pathParameters, ...new Map(queries.map((parameter) => [parameter.name, parameter])).values()];
  const content = { 'application/problem+json': { schema: { $ref: `#/components/schemas/${PROBLEM_NAME}` } } };
  const responses: Dict = {
    '2XX': { description: 'The request is valid, and has been handled.' },
    400: { description: 'The request cannot be decoded.', content },
    413: { description: 'The request is over a limit.', content },
    415: body && { description: 'The media type, charset or coding is not accepted.', content },
  };
  for (const form of forms)
    responses[settingsOf(form).invalidStatus] = { description: 'The data is not valid.', content };
  return {
    parameters: parameters.length > 0 ? parameters : undefined,
    requestBody: body && requestBody(body, writer, definitions),
    responses,
  };
}
