import type { Field } from '../engine/field.ts';
import type { Plan } from '../engine/plan.ts';
import { AnyField } from '../fields/container/any.ts';
import type { RouteForm } from '../hono/route.ts';
import type { Dict } from '../objects.ts';
import type { JsonSchema } from '../validators/checks.ts';
import { flatKey, JSON_TYPE, readsJson } from './flat-values.ts';
import { hasFiles, MULTIPART, URL_ENCODED } from './media-types.ts';
import { allOf, type ComponentWriter } from './schemas.ts';

/**
 * Viewers show a file input for a binary string. The `anyOf` changes no meaning, but makes openapi-typescript write
 * `unknown`, which takes a `Blob`, in place of `string`.
 */
const BINARY = { type: 'string', format: 'binary', anyOf: [{}] };

interface Body {
  readonly plan: Plan;
  readonly partial: boolean;
  readonly schema: JsonSchema;
}

const propertiesOf = (schema: JsonSchema): Record<string, JsonSchema> =>
  schema.properties as Record<string, JsonSchema>;

/** The schema of the object that has a form's fields. */
function contentOf({ plan, schema }: Body): JsonSchema {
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

/** A form with each field as a part of its own, as a file cannot stand in the JSON of an envelope. */
function schemaWithFiles(body: Body): JsonSchema {
  const { envelope, entries } = body.plan;
  const content = contentOf(body);
  const properties = entries.map(({ key, field, takesFiles }) => {
    const schema = propertiesOf(content)[key] as JsonSchema;
    return [flatKey(envelope, key), takesFiles ? fileSchema(field, schema) : schema];
  });
  const required = (content.required as string[] | undefined)?.map((key) => flatKey(envelope, key));
  // The examples of an enveloped form have keys that its parts do not.
  return { description: body.schema.description, ...content, properties: Object.fromEntries(properties), required };
}

/** The keys whose values go as JSON. Unlike a repeated key, that can hold an empty list, and anything nested. */
function jsonKeys(body: Body, type: string, withFiles: boolean): string[] {
  const { envelope, entries } = body.plan;
  if (envelope !== undefined && !withFiles) return [envelope];
  const properties = propertiesOf(contentOf(body));
  return entries
    .filter(({ key, field, takesFiles }) => {
      if (withFiles && takesFiles) return false;
      const schema = properties[key] as JsonSchema;
      const [rules = schema] = (schema.allOf as JsonSchema[] | undefined) ?? [];
      // A part says that it is JSON, so its field need not know.
      return readsJson(field, rules) || (type === MULTIPART && field instanceof AnyField);
    })
    .map(({ key }) => flatKey(envelope, key));
}

function encodingOf(bodies: readonly Body[], type: string, withFiles: boolean): Dict | undefined {
  const keys = bodies.flatMap((body) => jsonKeys(body, type, withFiles));
  return keys.length > 0 ? Object.fromEntries(keys.map((key) => [key, { contentType: JSON_TYPE }])) : undefined;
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
  const content = types.map((type) => {
    const withFiles = type === MULTIPART && hasFiles(forms);
    const encoding = type === URL_ENCODED || type === MULTIPART ? encodingOf(bodies, type, withFiles) : undefined;
    return [type, { schema: allOf(bodies.map((body) => schemaOf(body, withFiles))), encoding }];
  });
  return {
    required: bodies.some(({ schema }) => schema.required !== undefined || schema.type === 'array'),
    content: Object.fromEntries(content),
  };
}
