// The schemas of a document. They mean what `toJsonSchema`'s do, in the spelling that client generators read rightly.

import type { Field } from '../engine/field.ts';
import type { FieldLike } from '../engine/field-types.ts';
import { SchemaWriter } from '../engine/json-schema.ts';
import type { Plan } from '../engine/plan.ts';
import { isDict, isEmptyDict } from '../objects.ts';
import type { JsonSchema } from '../validators/checks.ts';

export const SCHEMAS_PREFIX = '#/components/schemas/';

const SUBSCHEMA_KEYWORDS = ['items', 'prefixItems', 'additionalProperties', 'allOf', 'anyOf', 'oneOf'];

/** A generator takes an object schema that names no member for one that allows none. */
function withOpenObjects(schema: JsonSchema): JsonSchema {
  const open = (inner: unknown): unknown => {
    if (Array.isArray(inner)) return inner.map(open);
    return isDict(inner) ? withOpenObjects(inner) : inner;
  };
  const result = { ...schema };
  for (const keyword of SUBSCHEMA_KEYWORDS) if (schema[keyword]) result[keyword] = open(schema[keyword]);
  const { type, properties, required, additionalProperties } = schema;
  if (isDict(properties) && !isEmptyDict(properties)) {
    result.properties = Object.fromEntries(Object.entries(properties).map(([key, inner]) => [key, open(inner)]));
  } else if ([type].flat().includes('object') && additionalProperties === undefined) {
    if (Array.isArray(required)) result.properties = Object.fromEntries(required.map((key) => [key, {}]));
    else result.additionalProperties = true;
  }
  return result;
}

/** @internal Writes one side of a document into its `components.schemas`. */
export class ComponentWriter extends SchemaWriter {
  readonly #schemas: Record<string, JsonSchema>;
  /** Whether the form that is being written is partial, and so applies no defaults. */
  #isPartial = false;

  constructor(side: 'request' | 'response', schemas: Record<string, JsonSchema>) {
    super('draft-2020-12', side, { prefix: SCHEMAS_PREFIX, schemas });
    this.#schemas = schemas;
  }

  override describe(field: FieldLike, nullable?: boolean): JsonSchema {
    const { default: fallback, ...schema } = withOpenObjects(super.describe(field, nullable));
    if (fallback === undefined || this.#isPartial) return schema;
    // A generator makes a member with a default required, unless that stands one level down.
    const { title, description, readOnly, ...rules } = schema;
    return { title, description, readOnly, allOf: [{ ...rules, default: fallback }] };
  }

  override form(plan: Plan, partial: boolean, named?: boolean): JsonSchema {
    const outer = this.#isPartial;
    this.#isPartial = partial;
    const schema = super.form(plan, partial, named);
    this.#isPartial = outer;
    return schema;
  }

  /** The schema of a field that is a parameter. */
  parameter(field: Field, partial: boolean): JsonSchema {
    const schema = withOpenObjects(super.describe(field));
    return partial ? { ...schema, default: undefined } : schema;
  }

  /** Gives a form its place in `components.schemas`. */
  component(plan: Plan, partial = false): { readonly reference: JsonSchema; readonly schema: JsonSchema } {
    const reference = this.form(plan, partial, true);
    const name = String(reference.$ref).slice(SCHEMAS_PREFIX.length);
    const schema = withOpenObjects(this.#schemas[name] as JsonSchema);
    this.#schemas[name] = schema;
    return { reference, schema };
  }
}

/** The schema of a value that must meet each of these. */
export function allOf(schemas: readonly JsonSchema[]): JsonSchema {
  const distinct = [...new Map(schemas.map((schema) => [JSON.stringify(schema), schema])).values()];
  return distinct.length === 1 ? (distinct[0] as JsonSchema) : { allOf: distinct };
}

/** The name itself, or else with the first number that makes it free. */
export function freeName(base: string, isTaken: (name: string) => boolean): string {
  let name = base;
  for (let count = 2; isTaken(name); count++) name = base + count;
  return name;
}
