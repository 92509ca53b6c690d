// One list of examples serves a request, a partial request and a response. Each schema shows only those that fit it.

import { ensure } from '../errors/definition-error.ts';
import { getOwn, isDict } from '../objects.ts';
import type { JsonSchema } from '../validators/keywords.ts';

type Follow = (reference: string) => JsonSchema;

const FORMATS: Record<string, RegExp> = {
  date: /^\d{4}-\d\d-\d\d$/,
  'date-time': /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/,
};

export function withExamples(schema: JsonSchema, isShown: (example: unknown) => boolean): JsonSchema {
  const { examples = [], ...rules } = schema;
  ensure(Array.isArray(examples), 'docs.examples must be a list.');
  const shown = examples.filter(isShown);
  return shown.length > 0 ? { ...schema, examples: shown } : rules;
}

/** An example that lacks a required key is one of a partial request, or of a response. */
export function hasRequired(value: unknown, { required = [] }: JsonSchema): boolean {
  return !isDict(value) || (required as string[]).every((key) => Object.hasOwn(value, key));
}

function isOfType(value: unknown, type: unknown): boolean {
  if (type === 'integer') return Number.isInteger(value);
  return type === (value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value);
}

/** Whether a value meets a schema. It checks only the keywords that the schema of a response can have. */
export function fits(value: unknown, schema: JsonSchema, follow: Follow): boolean {
  const { $ref, type, enum: members, pattern, format } = schema;
  const { anyOf, oneOf, allOf = [] } = schema as Record<string, JsonSchema[] | undefined>;
  const fitsOther = (other: JsonSchema): boolean => fits(value, other, follow);
  const textRules = [pattern ? new RegExp(pattern as string) : undefined, FORMATS[format as string]];
  return (
    (!$ref || fitsOther(follow($ref as string))) &&
    (!type || [type].flat().some((each) => isOfType(value, each))) &&
    (!Array.isArray(members) || members.includes(value)) &&
    (typeof value !== 'string' || textRules.every((rule) => rule?.test(value) ?? true)) &&
    ((anyOf ?? oneOf)?.some(fitsOther) ?? true) &&
    allOf.every(fitsOther) &&
    insideFits(value, schema, follow)
  );
}

function insideFits(value: unknown, schema: JsonSchema, follow: Follow): boolean {
  const inner = (item: unknown, described: unknown): boolean => !isDict(described) || fits(item, described, follow);
  if (Array.isArray(value))
    return value.every((item, place) => inner(item, getOwn(schema.prefixItems, place) ?? schema.items));
  if (!isDict(value)) return true;
  // A key that the response does not declare may be one that it keeps private.
  const isClosed = schema.properties && !schema.additionalProperties;
  if (isClosed && Object.keys(value).some((key) => !getOwn(schema.properties, key))) return false;
  return (
    hasRequired(value, schema) &&
    Object.entries(value).every(([key, item]) =>
      inner(item, getOwn(schema.properties, key) ?? schema.additionalProperties),
    )
  );
}
