import { ensure } from '../errors/definition-error.ts';
import { toJsonValue } from '../formats/json-value.ts';
import { bigintAsText, isEmptyDict } from '../objects.ts';
import type { JsonSchema } from '../validators/checks.ts';
import type { Field } from './field.ts';
import { refusesEmpty } from './field.ts';
import type { FieldLike } from './field-types.ts';
import type { Plan } from './plan.ts';
import { recipeOf } from './recipe.ts';
import { type Member, mayBeNull } from './serialize.ts';

export type SchemaTarget = 'draft-2020-12' | 'draft-07' | 'openapi-3.0';

/** Given to a field's `jsonSchema` method. */
export interface SchemaContext {
  readonly target: SchemaTarget;
  /** @internal Whether the schema is of what `serialize` writes, and not of what a client sends. */
  readonly output: boolean;
  /** The schema of an inner field, with its label, default and `nullable`. */
  describe(field: FieldLike): JsonSchema;
}

const DIALECTS: Record<string, string> = {
  'draft-2020-12': 'https://json-schema.org/draft/2020-12/schema',
  'draft-07': 'http://json-schema.org/draft-07/schema#',
  'openapi-3.0': '',
};

/** What a schema describes: what a client sends, the JSON of cleaned data, or what `serialize` writes. */
export type SchemaSide = 'request' | 'cleaned' | 'response';

/** The definitions of one document, which the writers of its requests and responses share. */
export interface Definitions {
  readonly prefix: string;
  readonly schemas: Record<string, JsonSchema>;
}

/** @internal Writes the schemas of one side of a document. */
export class SchemaWriter implements SchemaContext {
  declare readonly target: SchemaTarget;
  declare readonly output: boolean;
  /** Whether the set that is being written is one for a partial call. */
  partialBody = false;
  declare readonly side: SchemaSide;
  readonly #definitions: Definitions;
  /** The forms that are being written, or that have a definition, each with the name of that. */
  readonly #names = new Map<unknown, string | undefined>();

  constructor(target: SchemaTarget, side: SchemaSide, definitions: Definitions = { prefix: '', schemas: {} }) {
    this.target = target;
    this.output = side !== 'request';
    this.side = side;
    this.#definitions = definitions;
  }

  describe(described: FieldLike, nullable?: boolean): JsonSchema {
    const field = described as Field;
    const { label, helpText, disabled, default: fallback } = field.options;
    let schema = this.output ? this.#written(field) : field.jsonSchema(this);
    const orNull = nullable ?? (this.output ? mayBeNull(field) : field.options.nullable);
    if (orNull && !(this.output && isEmptyDict(schema))) schema = this.#orNull(schema);
    const notes = { title: label, description: helpText, readOnly: disabled || undefined, default: fallback };
    // Before draft 2019-09, anything beside `$ref` is ignored.
    if (schema.$ref && this.target !== 'draft-2020-12') schema = { allOf: [schema] };
    // A client generator takes a member with a default for one that is always there, and a default is as it is sent.
    return { ...schema, ...toJson(this.side === 'response' ? { ...notes, default: undefined } : notes) };
  }

  /** What `serialize` writes for a field. */
  #written(field: Field): JsonSchema {
    const { changesType, ownSerialize, convert } = recipeOf(field);
    if (ownSerialize) return field.jsonSchema(this);
    if (changesType) return convert === Number ? { type: 'number' } : {};
    const schema = field.jsonSchema(this);
    // The value can also be the field's empty one, which its rules do not describe.
    const mayBeEmpty = !refusesEmpty(field) || field.options.default !== undefined;
    const empty = mayBeEmpty ? field.$empty('') : null;
    if (empty === null || isEmptyDict(schema)) return schema;
    const { minLength, minItems, minProperties, ...rest } = toJson(schema);
    const isKindOfEmpty = rest.type === (Array.isArray(empty) ? 'array' : typeof empty);
    const takesEmpty = isKindOfEmpty && !(rest.enum || rest.format || rest.pattern || rest.not || rest.anyOf);
    return takesEmpty ? rest : { anyOf: [schema, { enum: [toJsonValue(empty)] }] };
  }

  #orNull(schema: JsonSchema): JsonSchema {
    const simple = typeof schema.type === 'string' && !schema.enum;
    if (this.target !== 'openapi-3.0') {
      return simple ? { ...schema, type: [schema.type, 'null'] } : { anyOf: [schema, { type: 'null' }] };
    }
    return simple
      ? { ...schema, nullable: true }
      : { anyOf: [schema, { type: 'string', nullable: true, enum: [null] }] };
  }

  /** A form's schema. It is written in place, unless the form nests itself or `named` asks for a reference. */
  form(plan: Plan, partial: boolean, named = false): JsonSchema {
    const names = this.#names;
    const { prefix, schemas } = this.#definitions;
    const id = partial ? plan.entries : plan;
    const known = names.has(id);
    if ((known || named) && !names.get(id)) names.set(id, this.#reserveName(plan, partial));
    if (!known) {
      names.set(id, names.get(id));
      const { body } = plan.definition;
      this.partialBody = partial;
      const schema = body ? body.jsonSchema(this) : this.#object(plan, partial);
      const name = names.get(id);
      if (!name) {
        names.delete(id);
        return schema;
      }
      schemas[name] = schema;
    }
    return { $ref: prefix + names.get(id) };
  }

  #reserveName({ form }: Plan, partial: boolean): string {
    const { schemas } = this.#definitions;
    const base = `${partial ? 'Partial' : ''}${form.name.replace(/\W/g, '') || 'Form'}${this.side === 'response' ? 'Response' : ''}`;
    let name = base;
    for (let count = 2; Object.hasOwn(schemas, name); count++) name = base + count;
    schemas[name] = {};
    return name;
  }

  #object(plan: Plan, partial: boolean): JsonSchema {
    const members = this.#membersOf(plan);
    const required = partial ? [] : members.filter(({ needed }) => needed).map(({ key }) => key);
    const additionalProperties = plan.rejectsUnknown ? false : undefined;
    const schema = {
      type: 'object',
      properties: Object.fromEntries(members.map(({ key, field, nullable }) => [key, this.describe(field, nullable)])),
      required: required.length > 0 ? required : undefined,
      additionalProperties,
    };
    const { envelope } = plan;
    if (envelope === undefined || this.side === 'cleaned') return schema;
    return { type: 'object', properties: { [envelope]: schema }, required: [envelope], additionalProperties };
  }

  #membersOf(plan: Plan): readonly Pick<Member, 'key' | 'field' | 'needed' | 'nullable'>[] {
    if (this.side === 'response') return plan.members;
    return plan.entries.map(({ name, key, field, recipe }) => {
      const { required, disabled, nullable } = recipe;
      if (this.side === 'request')
        return { key, field, nullable, needed: required && !disabled && recipe.default === undefined };
      const needed = recipe.default === undefined ? required : typeof recipe.default !== 'function';
      return { key: name, field, nullable: mayBeNull(field), needed };
    });
  }
}

/** @internal Drops what is undefined, and writes dates and bigints as a client would. */
export function toJson(value: object): JsonSchema {
  return JSON.parse(JSON.stringify(value, bigintAsText));
}

/** @internal A whole schema document for a form. */
export function describeForm(
  plan: Plan,
  target = 'draft-2020-12',
  side: SchemaSide = 'request',
  partial = false,
): JsonSchema {
  ensure(Object.hasOwn(DIALECTS, target), `The target must be one of: ${Object.keys(DIALECTS).join(', ')}.`);
  const key = target === 'draft-2020-12' ? '$defs' : 'definitions';
  const definitions: Record<string, JsonSchema> = {};
  const schema = new SchemaWriter(target as SchemaTarget, side, { prefix: `#/${key}/`, schemas: definitions }).form(
    plan,
    partial,
  );
  return toJson({
    $schema: DIALECTS[target] || undefined,
    ...(definitions[String(schema.$ref).split('/')[2] as string] ?? schema),
    [key]: Object.keys(definitions).length > 0 ? definitions : undefined,
  });
}
