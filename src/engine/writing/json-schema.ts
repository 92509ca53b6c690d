import { ensure } from '../../errors/definition-error.ts';
import { bigintAsText, isEmptyDict } from '../../objects.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import type { FieldLike } from '../declaring/field-types.ts';
import type { Plan } from '../declaring/plan.ts';
import { recipeOf } from '../declaring/recipe.ts';
import type { Field } from '../field.ts';
import { writerOf } from './field-writer.ts';
import { type Member, membersOf } from './members.ts';
import { mayBeEmpty, mayBeNull, schemaOrEmpty, writesNull } from './nulls.ts';

export type SchemaTarget = 'draft-2020-12' | 'draft-07' | 'openapi-3.0';

/** What a schema describes: what a client sends, the JSON of cleaned data, or what `serialize` writes. */
export type SchemaSide = 'request' | 'cleaned' | 'response';

/** Given to a field's `jsonSchema` method. */
export interface SchemaContext {
  readonly target: SchemaTarget;
  /** @internal */
  readonly side: SchemaSide;
  /** @internal Whether the form that is being described is verbatim. */
  readonly verbatim: boolean;
  /** The schema of an inner field, with its label, default and `nullable`. */
  describe(field: FieldLike): JsonSchema;
}

const DIALECTS: Record<string, string> = {
  'draft-2020-12': 'https://json-schema.org/draft/2020-12/schema',
  'draft-07': 'http://json-schema.org/draft-07/schema#',
  'openapi-3.0': '',
};

/** The definitions of one document, which the writers of its requests and responses share. */
export interface Definitions {
  readonly prefix: string;
  readonly schemas: Record<string, JsonSchema>;
}

/** @internal A schema that can have a definition of its own. */
export interface Definable {
  readonly id: object;
  /** Empty for a class that has no name. */
  readonly name: string;
  readonly partial?: boolean;
  readonly build: () => JsonSchema;
}

/** @internal The name that the schemas of a form go by. */
export function nameOf({ form, definition }: Plan): string {
  return (definition.meta.docs?.name ?? form.name).replace(/[^\w.-]/g, '');
}

/** @internal Writes the schemas of one side of a document. */
export class SchemaWriter implements SchemaContext {
  declare readonly target: SchemaTarget;
  declare readonly side: SchemaSide;
  /** Whether the form set that is being described is for a partial call. */
  partialBody = false;
  /** Gives the keywords that tell the branches of a union apart by their tags at `key`, if the target has any. */
  discriminate?(branches: readonly JsonSchema[], key: string, tags: readonly string[]): JsonSchema | undefined;
  verbatim = false;
  declare protected readonly definitions: Definitions;
  /** By id: the schemas that are in progress or have a definition, each with its name if it has one. */
  readonly #names = new Map<object, string | undefined>();

  constructor(target: SchemaTarget, side: SchemaSide, definitions: Definitions) {
    this.target = target;
    this.side = side;
    this.definitions = definitions;
  }

  describe(described: FieldLike, nullable?: boolean): JsonSchema {
    const field = described as Field;
    const { side } = this;
    const { label, helpText, disabled, default: fallback, docs } = field.options;
    let schema = this.#valueSchema(field);
    const orNull = nullable ?? (side === 'request' ? field.options.nullable : writesNull(field));
    if (orNull && (side === 'request' || !isEmptyDict(schema))) schema = this.#orNull(schema);
    return this.#annotated(schema, docs?.examples, {
      title: label,
      description: helpText,
      readOnly: disabled || undefined,
      deprecated: docs?.deprecated || undefined,
      // A response shows no default: generators would take the member as always present, and a default is in request form.
      default: side === 'response' ? undefined : fallback,
    });
  }

  #valueSchema(field: Field): JsonSchema {
    if (this.side === 'request') return field.jsonSchema(this);
    if (this.side === 'response' || recipeOf(field).changesType || field.$overrides('serialize'))
      return writerOf(field).describe(this);
    const schema = field.jsonSchema(this);
    return mayBeEmpty(field, this) ? schemaOrEmpty(schema, field.$empty('')) : schema;
  }

  #annotated(schema: JsonSchema, examples: readonly unknown[] | undefined, notes: object): JsonSchema {
    // Examples are written as they are on the wire, so they do not fit cleaned data.
    const shown = this.side === 'cleaned' ? undefined : examples;
    return {
      // Before draft 2019-09, anything beside `$ref` is ignored.
      ...(schema.$ref && this.target !== 'draft-2020-12' ? { allOf: [schema] } : schema),
      ...toJson({ ...notes, ...(this.target === 'openapi-3.0' ? { example: shown?.[0] } : { examples: shown }) }),
    };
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

  /** A form's schema, or a reference to it. */
  form(plan: Plan, partial: boolean, named?: boolean): JsonSchema {
    return this.define(this.definableOf(plan, partial), named);
  }

  protected definableOf(plan: Plan, partial: boolean): Definable {
    return { id: partial ? plan.entries : plan, name: nameOf(plan), partial, build: () => this.inPlace(plan, partial) };
  }

  /** Writes a schema in place, unless it nests itself or `named` asks for a reference. */
  define(definable: Definable, named = false): JsonSchema {
    const { id } = definable;
    const names = this.#names;
    const known = names.has(id);
    if ((known || named) && !names.get(id)) names.set(id, this.reserveName(definable));
    if (!known) {
      names.set(id, names.get(id));
      const schema = definable.build();
      const name = names.get(id);
      if (!name) {
        names.delete(id);
        return schema;
      }
      this.definitions.schemas[name] = schema;
    }
    return { $ref: this.definitions.prefix + names.get(id) };
  }

  protected reserveName(definable: Definable): string {
    const { schemas } = this.definitions;
    const base = `${definable.partial ? 'Partial' : ''}${definable.name || 'Form'}${this.side === 'response' ? 'Response' : ''}`;
    const name = freeName(base, (taken) => Object.hasOwn(schemas, taken));
    schemas[name] = {};
    return name;
  }

  /** A form's schema itself, and never a reference. */
  inPlace(plan: Plan, partial: boolean): JsonSchema {
    const { body, meta } = plan.definition;
    this.partialBody = partial;
    const outer = this.verbatim;
    this.verbatim = plan.verbatim;
    const schema = body ? this.describe(body) : this.#object(plan, partial);
    this.verbatim = outer;
    return this.#annotated(schema, meta.docs?.examples, { description: meta.docs?.description });
  }

  #object(plan: Plan, partial: boolean): JsonSchema {
    const members = this.#propertiesOf(plan);
    const required = partial ? [] : members.filter(({ needed }) => needed).map(({ key }) => key);
    const additionalProperties = plan.rejectsUnknown && this.side !== 'response' ? false : undefined;
    const narrowSchema = this.side === 'request' ? plan.definition.database?.narrowSchema : undefined;
    const properties = members.map(({ name, key, field, nullable }) => {
      const described = this.describe(field, nullable);
      return [key, narrowSchema?.(plan, name, described) ?? described];
    });
    const schema = {
      type: 'object',
      properties: Object.fromEntries(properties),
      required: required.length > 0 ? required : undefined,
      additionalProperties,
    };
    const { envelope } = plan;
    if (envelope === undefined || this.side === 'cleaned') return schema;
    return { type: 'object', properties: { [envelope]: schema }, required: [envelope], additionalProperties };
  }

  #propertiesOf(plan: Plan): readonly Omit<Member, 'read' | 'write' | 'skipsNull'>[] {
    if (this.side === 'response') return membersOf(plan);
    return plan.entries.map(({ name, key, field, recipe }) => {
      const { required, disabled, nullable } = recipe;
      if (this.side === 'request')
        return { name, key, field, nullable, needed: required && !disabled && recipe.default === undefined };
      const needed = recipe.default === undefined ? required : typeof recipe.default !== 'function';
      return { name, key: name, field, nullable: mayBeNull(field, plan), needed };
    });
  }
}

/** @internal The name itself, or else with the first number that makes it free. */
export function freeName(base: string, isTaken: (name: string) => boolean): string {
  let name = base;
  for (let count = 2; isTaken(name); count++) name = base + count;
  return name;
}

/** @internal Drops what is undefined, and writes dates and bigints as a client would. */
export function toJson(value: object): JsonSchema {
  return JSON.parse(JSON.stringify(value, bigintAsText));
}

/** @internal The schema of what a client sends to a field that has no form inside it. */
export function requestSchemaOf(field: Field): JsonSchema {
  return field.jsonSchema(new SchemaWriter('draft-2020-12', 'request', { prefix: '', schemas: {} }));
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
    [key]: isEmptyDict(definitions) ? undefined : definitions,
  });
}
