import { ensure } from '../errors/definition-error.ts';
import { bigintAsText } from '../objects.ts';
import type { JsonSchema } from '../validators/checks.ts';
import type { Field } from './field.ts';
import { refusesEmpty } from './field.ts';
import type { FieldLike } from './field-types.ts';
import type { Plan } from './plan.ts';

export type SchemaTarget = 'draft-2020-12' | 'draft-07' | 'openapi-3.0';

/** Given to a field's `jsonSchema` method. */
export interface SchemaContext {
  readonly target: SchemaTarget;
  /** The schema of an inner field, with its label, default and `nullable`. */
  describe(field: FieldLike): JsonSchema;
}

const DIALECTS: Record<string, string> = {
  'draft-2020-12': 'https://json-schema.org/draft/2020-12/schema',
  'draft-07': 'http://json-schema.org/draft-07/schema#',
  'openapi-3.0': '',
};

/** @internal Writes the schemas of one document. */
export class SchemaWriter implements SchemaContext {
  declare readonly target: SchemaTarget;
  /** Whether it describes cleaned data as JSON, and not what a client sends. */
  declare readonly output: boolean;
  readonly definitions: Record<string, JsonSchema> = {};
  readonly #prefix: string;
  /** The forms that are being written, or that have a definition, each with the name of that. */
  readonly #names = new Map<unknown, string | undefined>();

  constructor(target: SchemaTarget, output: boolean, prefix: string) {
    this.target = target;
    this.output = output;
    this.#prefix = prefix;
  }

  describe(described: FieldLike): JsonSchema {
    const field = described as Field;
    const { label, helpText, nullable, disabled, convert, default: fallback } = field.options;
    if (this.output && convert) return {};
    let schema = field.jsonSchema(this);
    // Cleaned data can also hold the field's empty value, which its rules do not describe.
    const empty = this.output && !refusesEmpty(field) ? field.$empty(null) : undefined;
    if (empty === '') schema = { anyOf: [schema, { enum: [''] }] };
    if (nullable || empty === null) schema = this.#orNull(schema);
    const notes = { title: label, description: helpText, readOnly: disabled || undefined, default: fallback };
    // Before draft 2019-09, anything beside `$ref` is ignored.
    if (schema.$ref && this.target !== 'draft-2020-12') schema = { allOf: [schema] };
    return { ...schema, ...toJson(notes) };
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
    const id = partial ? plan.entries : plan;
    const known = names.has(id);
    if ((known || named) && !names.get(id)) {
      const base = (partial ? 'Partial' : '') + (plan.form.name.replace(/\W/g, '') || 'Form');
      let name = base;
      for (let count = 2; [...names.values()].includes(name); count++) name = base + count;
      names.set(id, name);
    }
    if (!known) {
      names.set(id, names.get(id));
      const schema = plan.definition.body ? this.describe(plan.definition.body) : this.#object(plan, partial);
      const name = names.get(id);
      if (!name) {
        names.delete(id);
        return schema;
      }
      this.definitions[name] = schema;
    }
    return { $ref: this.#prefix + names.get(id) };
  }

  #object({ entries, rejectsUnknown }: Plan, partial: boolean): JsonSchema {
    const { output } = this;
    const required = entries.filter(({ field: { required, options } }) =>
      options.default === undefined
        ? required && (output || !options.disabled)
        : output && typeof options.default !== 'function',
    );
    return {
      type: 'object',
      properties: Object.fromEntries(
        entries.map(({ name, key, field }) => [output ? name : key, this.describe(field)]),
      ),
      required: partial || required.length === 0 ? undefined : required.map(({ name, key }) => (output ? name : key)),
      additionalProperties: rejectsUnknown ? false : undefined,
    };
  }
}

/** @internal Drops what is undefined, and writes dates and bigints as a client would. */
export function toJson(value: object): JsonSchema {
  return JSON.parse(JSON.stringify(value, bigintAsText));
}

/** @internal A whole schema document for a form. */
export function describeForm(plan: Plan, target = 'draft-2020-12', output = false, partial = false): JsonSchema {
  ensure(Object.hasOwn(DIALECTS, target), `The target must be one of: ${Object.keys(DIALECTS).join(', ')}.`);
  const key = target === 'draft-2020-12' ? '$defs' : 'definitions';
  const writer = new SchemaWriter(target as SchemaTarget, output, `#/${key}/`);
  const schema = writer.form(plan, partial);
  const { definitions } = writer;
  return toJson({
    $schema: DIALECTS[target] || undefined,
    ...(definitions[String(schema.$ref).split('/')[2] as string] ?? schema),
    [key]: Object.keys(definitions).length > 0 ? definitions : undefined,
  });
}
