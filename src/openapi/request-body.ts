import { withoutEnvelope } from '../engine/cleaning/payload.ts';
import type { Plan } from '../engine/declaring/plan.ts';
import type { Field } from '../engine/field.ts';
import { AnyField } from '../fields/container/any.ts';
import type { RouteForm } from '../hono/route.ts';
import { type Dict, getOwn, isDict } from '../objects.ts';
import type { JsonSchema } from '../validators/keywords.ts';
import { flatKey, JSON_TYPE, readsJson } from './flat-values.ts';
import { hasFiles, MULTIPART, rawTypesOf, URL_ENCODED } from './media-types.ts';
import { allOf, type ComponentWriter } from './schemas.ts';

/** Viewers and generators take this for a file. With `type: 'string'`, openapi-typescript would refuse a `Blob`. */
const BINARY = { format: 'binary', contentMediaType: 'application/octet-stream' };

interface Body {
  readonly plan: Plan;
  readonly partial: boolean;
  readonly schema: JsonSchema;
}

const propertiesOf = (schema: JsonSchema): Record<string, JsonSchema> =>
  schema.properties as Record<string, JsonSchema>;

/** The schema of the object that has a form's fields. */
function fieldsSchemaOf({ plan, schema }: Body): JsonSchema {
  return plan.envelope === undefined ? schema : (propertiesOf(schema)[plan.envelope] as JsonSchema);
}

function fileSchema(field: Field, { allOf: withDefault, ...described }: JsonSchema): JsonSchema {
  const { title, description, readOnly, deprecated, minItems, maxItems } = {
    ...(withDefault as JsonSchema[] | undefined)?.[0],
    ...described,
  };
  const value = field.$shape.kind === 'list' ? { type: 'array', items: BINARY, minItems, maxItems } : BINARY;
  return { ...value, title, description, readOnly, deprecated };
}

/** orval writes a part as JSON only if its schema says that it is an object, which a choice among forms does not. */
function withObjectType(field: Field | undefined, schema: JsonSchema): JsonSchema {
  const { kind, item } = field?.$shape ?? {};
  if (kind === 'list' && isDict(schema.items)) return { ...schema, items: withObjectType(item?.(0), schema.items) };
  return kind === 'object' && !field?.options.nullable && (schema.anyOf ?? schema.oneOf)
    ? { type: 'object', ...schema }
    : schema;
}

/** A form with each field as a part of its own, as a file cannot stand in the JSON of an envelope. */
function schemaWithFiles(body: Body): JsonSchema {
  const { envelope, entries } = body.plan;
  const content = fieldsSchemaOf(body);
  const examples = ((body.schema.examples ?? []) as unknown[]).map((example) => withoutEnvelope(body.plan, example));
  const properties = entries.map(({ key, field, files }) => {
    const schema = propertiesOf(content)[key] as JsonSchema;
    if (files) return [flatKey(envelope, key), fileSchema(field, schema)];
    // A viewer fills in each part by itself, and so does not look at the examples of the whole.
    const shown = examples.map((example) => getOwn(example, key)).filter((value) => value !== undefined);
    return [
      flatKey(envelope, key),
      { examples: shown.length > 0 ? shown : undefined, ...withObjectType(field, schema) },
    ];
  });
  const required = (content.required as string[] | undefined)?.map((key) => flatKey(envelope, key));
  return {
    description: body.schema.description,
    ...content,
    examples: undefined,
    properties: Object.fromEntries(properties),
    required,
  };
}

/** The keys whose values go as JSON. Unlike a repeated key, that can hold an empty list, and anything nested. */
function jsonKeys(body: Body, type: string, withFiles: boolean): string[] {
  const { envelope, entries } = body.plan;
  if (envelope !== undefined && !withFiles) return [envelope];
  const properties = propertiesOf(fieldsSchemaOf(body));
  return entries
    .filter(({ key, field, files }) => {
      if (withFiles && files) return false;
      const schema = properties[key] as JsonSchema;
      const [rules = schema] = (schema.allOf as JsonSchema[] | undefined) ?? [];
      // A multipart part has its own Content-Type, so it can bring JSON even to a field that does not parse JSON text.
      return readsJson(field, rules) || (type === MULTIPART && field instanceof AnyField);
    })
    .map(({ key }) => flatKey(envelope, key));
}

function encodingOf(bodies: readonly Body[], type: string, withFiles: boolean): Dict | undefined {
  const keys = bodies.flatMap((body) => jsonKeys(body, type, withFiles));
  return keys.length > 0 ? Object.fromEntries(keys.map((key) => [key, { contentType: JSON_TYPE }])) : undefined;
}

function isRequired({ plan, schema }: Body): boolean {
  const { body } = plan.definition;
  return body ? body.required && body.options.default === undefined : schema.required !== undefined;
}

/** The body that suits each of a route's forms, in each of these media types. */
export function requestBodyOf(forms: readonly RouteForm[], types: readonly string[], writer: ComponentWriter): Dict {
  const isUploadAlone = hasFiles(forms) && types.every((type) => type === MULTIPART);
  const bodies = forms.map(({ plan, options }): Body => {
    const partial = options.partial === true;
    return {
      plan,
      partial,
      schema: isUploadAlone ? writer.inPlace(plan, partial) : writer.component(plan, partial).schema,
    };
  });
  const schemaOf = (body: Body, withFiles: boolean): JsonSchema => {
    if (!withFiles) return writer.component(body.plan, body.partial).reference;
    return isUploadAlone ? writer.upload(body.plan, body.partial, schemaWithFiles(body)) : schemaWithFiles(body);
  };
  const raw = rawTypesOf(forms);
  const content = types.map((type) => {
    if (raw.includes(type)) return [type, { schema: BINARY }];
    const withFiles = type === MULTIPART && hasFiles(forms);
    const encoding = type === URL_ENCODED || type === MULTIPART ? encodingOf(bodies, type, withFiles) : undefined;
    return [type, { schema: allOf(bodies.map((body) => schemaOf(body, withFiles))), encoding }];
  });
  return {
    required: bodies.some(isRequired),
    content: Object.fromEntries(content),
  };
}
