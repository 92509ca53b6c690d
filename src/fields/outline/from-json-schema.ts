// The outline of any schema that can give its JSON Schema, as ArkType's can.

import { getOwn, isDict, isEmptyDict, remember } from '../../objects.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { ANY, changed, described, list, type Outline, object, oneOf, optional, scalar, union } from './outline.ts';

/** Stands where the output is not described, and has the schema of the input there. */
const BEFORE = 'x-before';

/** The output's schema, with that of the input wherever a transform has left it blank. */
function overlay(output: unknown, input: unknown, keyword?: string): unknown {
  if (Array.isArray(output) && Array.isArray(input)) {
    // A row may have been stored before its member had a default.
    if (keyword === 'required') return output.filter((key) => input.includes(key));
    return output.length === input.length ? output.map((item, index) => overlay(item, input[index])) : output;
  }
  if (!isDict(input) || (output !== undefined && !isDict(output))) return output;
  const isSchema = keyword !== 'properties' && keyword !== '$defs';
  if (output === undefined) return keyword === 'items' ? { [BEFORE]: input } : output;
  if (isSchema && isEmptyDict(output)) return { [BEFORE]: input, $defs: input.$defs };
  const keys = new Set([...Object.keys(output), ...(output.type === 'array' ? ['items'] : [])]);
  return Object.fromEntries(
    [...keys].map((key) => [key, overlay(getOwn(output, key), getOwn(input, key), isSchema ? key : undefined)]),
  );
}

export function fromJsonSchemas(input: JsonSchema, output: JsonSchema): Outline {
  const root = overlay(output, input);
  const outlines = new WeakMap<JsonSchema, Outline>();
  const read = (schema: unknown): Outline => {
    if (!isDict(schema)) return schema === false ? oneOf() : ANY;
    return remember(outlines, schema, () => described(fromKeywords(schema, read, follow), schema.description));
  };
  const follow = (reference: string): Outline => {
    const keys = reference.split('/').slice(1);
    const target = keys.reduce(
      (at, key) => getOwn(at, decodeURIComponent(key).replaceAll('~1', '/').replaceAll('~0', '~')),
      root,
    );
    // No value fits what cannot be found.
    return read(reference.startsWith('#') ? (target ?? false) : false);
  };
  return read(root);
}

type Read = (schema: unknown) => Outline;

function fromKeywords(schema: JsonSchema, read: Read, follow: (reference: string) => Outline): Outline {
  const { $ref, anyOf, oneOf: exactlyOne, allOf = [] } = schema as Record<string, unknown[] | undefined>;
  if (schema[BEFORE]) return changed(read(schema[BEFORE]));
  if ('const' in schema || schema.enum) {
    const values = (schema.enum as unknown[] | undefined) ?? [schema.const];
    return values.some((value) => value && typeof value === 'object') ? ANY : oneOf(...values);
  }
  const types = [schema.type ?? (schema.properties ? 'object' : [])].flat() as string[];
  const parts: Outline[] = [
    ...(typeof $ref === 'string' ? [{ kind: 'lazy', get: () => follow($ref) } as const] : []),
    ...[anyOf, exactlyOne].flatMap((choices) => (choices ? union(...choices.map(read)) : [])),
    ...allOf.map(read),
  ];
  // Beside those, a bare `type: 'object'` is no leave for every key.
  const isBare = parts.length > 0 && !schema.properties && !schema.items && !schema.additionalProperties;
  const byType = isBare ? [] : types.map((type) => fromType(type, schema, read));
  if (byType.length > 0) parts.push(byType.length === 1 ? (byType[0] as Outline) : union(...byType));
  return parts.length > 1 ? { kind: 'intersection', parts } : (parts[0] ?? ANY);
}

function fromType(type: string, schema: JsonSchema, read: Read): Outline {
  if (type === 'null') return oneOf(null);
  if (type === 'object') return fromObject(schema, read);
  if (type !== 'array') return scalar(type as 'string');
  return list(
    schema.items === false ? undefined : read(schema.items),
    (schema.prefixItems as unknown[] | undefined)?.map(read),
  );
}

/** An object that names its members declares those, whether or not its schema forbids others. */
function fromObject(schema: JsonSchema, read: Read): Outline {
  const {
    properties = {},
    patternProperties,
    additionalProperties = isEmptyDict(properties) && !patternProperties,
  } = schema;
  const required = (schema.required ?? []) as string[];
  const member = (each: unknown, key: string): Outline => (required.includes(key) ? read(each) : optional(read(each)));
  const patterns = Object.entries(patternProperties ?? {});
  const rests = [...patterns.map(([, each]) => each), ...(additionalProperties ? [additionalProperties] : [])].map(
    read,
  );
  const matchesPattern = (key: string): boolean => patterns.some(([pattern]) => new RegExp(pattern).test(key));
  return object(properties as JsonSchema, member, {
    rest: rests.length > 0 ? union(...rests) : undefined,
    isRestKey: additionalProperties ? undefined : matchesPattern,
    isStrict: schema.additionalProperties === false && patterns.length === 0,
  });
}
