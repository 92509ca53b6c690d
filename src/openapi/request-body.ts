import type { Field } from '../engine/field.ts';
import type { Plan } from '../engine/plan.ts';
import { AnyField } from '../fields/container/any.ts';
import type { RouteForm } from '../hono/route.ts';
import type { Dict } from '../objects.ts';
import type { JsonSchema } from '../validators/checks.ts';
import { flatKey, JSON_TYPE, readsJson } from './flat-values.ts';
import { settingsOf } from './routes.ts';
import { allOf, type ComponentWriter } from './schemas.ts';

const URL_ENCODED = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data';

/**
 * Viewers show a file input for a binary string. The `anyOf` changes no meaning, but makes openapi-typescript write
 * `unknown`, which takes a `Blob`, in place of `string`.
 */
const BINARY = { type: 'string', format: 'binary', anyOf: [{}] };

interface Body {
  readonly plan: Plan;
  readonly reference: JsonSchema;
  readonly schema: JsonSchema;
}

const propertiesOf = (schema: JsonSchema): Record<string, JsonSchema> =>
  schema.properties as Record<string, JsonSchema>;

/** The schema of the object that has a form's fields. */
function contentOf({ plan, schema }: Body): JsonSchema {
  return plan.envelope === undefined ? schema : (propertiesOf(schema)[plan.envelope] as JsonSchema);
}

function fileSchema(field: Field, { allOf: withDefault, ...described }: JsonSchema): JsonSchema {
  const { title, description, readOnly, minItems, maxItems } = {
    ...(withDefault as JsonSchema[] | undefined)?.[0],
    ...described,
  };
  const value = field.$shape.kind === 'list' ? { type: 'array', items: BINARY, minItems, maxItems } : BINARY;
  return { ...value, title, description, readOnly };
}

/** A form with each field as a part of its own, as a file cannot stand in the JSON of an envelope. */
function schemaWithFiles(body: Body): JsonSchema {
  const { envelope, entries } = body.plan;
  const content = contentOf(body);
  const properties = entries.map(({ key, field, takesFiles }) => {
    const schema = propertiesOf(content)[key] as JsonSchema;
    return [flatKey(envelope, key), takesFiles ? fileSchema(field, schema) : schema];
  });
  const required = (content.required as string[] | undefined)?.map((key) => flatKey(envelope, key));
  return { ...content, properties: Object.fromEntries(properties), required };
}

/** The keys whose values go as JSON. Unlike a repeated key, that can hold an empty list, and anything nested. */
function jsonKeys(body: Body, type: string, hasFiles: boolean): string[] {
  const { envelope, entries } = body.plan;
  if (envelope !== undefined && !hasFiles) return [envelope];
  const properties = propertiesOf(contentOf(body));
  return entries
    .filter(({ key, field, takesFiles }) => {
      if (hasFiles && takesFiles) return false;
      const schema = properties[key] as JsonSchema;
      const [rules = schema] = (schema.allOf as JsonSchema[] | undefined) ?? [];
      // A part says that it is JSON, so its field need not know.
      return readsJson(field, rules) || (type === MULTIPART && field instanceof AnyField);
    })
    .map(({ key }) => flatKey(envelope, key));
}

function flatMediaType(bodies: readonly Body[], type: string): Dict {
  const hasFiles = type === MULTIPART && bodies.some(({ plan }) => plan.entries.some((entry) => entry.takesFiles));
  const keys = bodies.flatMap((body) => jsonKeys(body, type, hasFiles));
  return {
    schema: allOf(bodies.map((body) => (hasFiles ? schemaWithFiles(body) : body.reference))),
    encoding: keys.length > 0 ? Object.fromEntries(keys.map((key) => [key, { contentType: JSON_TYPE }])) : undefined,
  };
}

/** The body that suits each of a route's forms. */
export function requestBodyOf(forms: readonly RouteForm[], writer: ComponentWriter): Dict {
  const bodies = forms.map(({ plan, options }) => ({ plan, ...writer.component(plan, options.partial === true) }));
  const parsers = forms.map((form) => settingsOf(form).parsers);
  const types = Object.keys(parsers[0] ?? {}).filter((type) => parsers.every((each) => each[type]));
  const content = types.flatMap((type) => {
    if (type !== URL_ENCODED && type !== MULTIPART)
      return [[type, { schema: allOf(bodies.map(({ reference }) => reference)) }]];
    // OpenAPI can describe only an object in those two, and a form set takes a list.
    return bodies.some(({ plan }) => plan.definition.body) ? [] : [[type, flatMediaType(bodies, type)]];
  });
  return {
    required: bodies.some(({ schema }) => schema.required !== undefined || schema.type === 'array'),
    content: Object.fromEntries(content),
  };
}
