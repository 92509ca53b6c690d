import { BuiltInField } from '../../engine/field.ts';
import type { FieldOptions } from '../../engine/field-types.ts';
import type { SchemaContext, SchemaWriter } from '../../engine/json-schema.ts';
import type { NoOptions, Only } from '../../engine/options.ts';
import { plainValue } from '../../engine/overrides.ts';
import type { Run } from '../../engine/run.ts';
import type { Shape } from '../../engine/shape.ts';
import { ensure } from '../../errors/definition-error.ts';
import { Failure, type Outcome, onValue, type Path } from '../../errors/failure.ts';
import { attempt } from '../../errors/validation-error.ts';
import { isFormClass, planOf } from '../../form/form.ts';
import { toJsonValue } from '../../formats/json-value.ts';
import { getOwn, isObject, shorten } from '../../objects.ts';
import type { JsonSchema } from '../../validators/checks.ts';

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

interface Result {
  readonly value?: unknown;
  readonly issues?: readonly Issue[];
}

/** A Standard Schema, version 1. */
export interface StandardSchema {
  readonly '~standard': {
    readonly vendor: string;
    readonly validate: (value: unknown) => unknown;
    readonly types?: { readonly input: unknown; readonly output: unknown } | undefined;
  };
}

type Types<S extends StandardSchema> = NonNullable<S['~standard']['types']>;

export interface SchemaOptions<S extends StandardSchema> extends FieldOptions<Types<S>['output'], Types<S>['input']> {
  readonly schema: S;
}

/** A value that any Standard Schema, such as valibot's or zod's, cleans. Codes: `required`, `invalid`. */
export class SchemaField<S extends StandardSchema = StandardSchema, const Options = NoOptions> extends BuiltInField<
  Types<S>['output'],
  Options,
  Types<S>['input']
> {
  /** @internal */
  override $shape: Shape = { kind: 'any' };
  readonly #schema: S;
  #written: JsonSchema | undefined;

  constructor(options: Only<Options, SchemaOptions<S>>) {
    super(options);
    ensure(typeof options?.schema?.['~standard']?.validate === 'function', 'schema must be a Standard Schema.');
    this.#schema = options.schema;
  }

  override jsonSchema(context: SchemaContext): JsonSchema {
    const writer = context as SchemaWriter;
    if (context.output && isFormClass(this.#schema)) return writer.form(planOf(this.#schema), false);
    return this.#describe(context);
  }

  /** @internal The schema is not run, so only a form, or a schema that describes itself, can tell which keys it has. */
  override $serialize(value: unknown): unknown {
    if (isFormClass(this.#schema)) return this.#schema.serialize(value);
    this.#written ??= this.#describe({ target: 'draft-2020-12', output: true });
    return withoutForbiddenKeys(toJsonValue(value), this.#written);
  }

  #describe({ target, output }: Pick<SchemaContext, 'target' | 'output'>): JsonSchema {
    const { jsonSchema } = this.#schema['~standard'] as {
      jsonSchema?: Record<'input' | 'output', (options: object) => JsonSchema>;
    };
    try {
      const { $schema: _, ...schema } = jsonSchema?.[output ? 'output' : 'input']({ target }) ?? {};
      // Its references are to a document of its own, and would lead nowhere in ours.
      return JSON.stringify(schema).includes('"$ref"') ? {} : schema;
    } catch {
      // The standard's way to say that a schema, or this target, cannot be described.
      return {};
    }
  }

  /** @internal The schema decides about `[]` and `{}`. */
  override $isEmpty(value: unknown): boolean {
    return (value ?? '') === '';
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<Types<S>['output']> {
    const standard = this.#schema['~standard'];
    const result = onValue(plainValue(value, run), (plain) => attempt(() => standard.validate(plain) as Result));
    return onValue(result, ({ value: cleaned, issues }) => {
      if (!issues) return cleaned;
      const listed = issues.slice(0, run.root.settings.maxErrors + 1);
      return new Failure(
        listed.map((issue) => ({
          code: 'invalid',
          message: withoutEcho(issue),
          path: pathOf(issue),
          params: undefined,
        })),
      );
    });
  }
}

/** Leaves out the keys of closed objects that the schema does not list. Of alternatives, it follows only "or null". */
function withoutForbiddenKeys(value: unknown, schema: JsonSchema | undefined): unknown {
  if (!schema || !isObject(value)) return value;
  const choices = ((schema.anyOf ?? []) as JsonSchema[]).filter((choice) => choice.type !== 'null');
  if (choices.length === 1) return withoutForbiddenKeys(value, choices[0]);
  const inner = (item: unknown, described: unknown): unknown => withoutForbiddenKeys(item, described as JsonSchema);
  if (Array.isArray(value)) return schema.prefixItems ? value : value.map((item) => inner(item, schema.items));
  if (schema.patternProperties) return value;
  const kept = Object.entries(value).flatMap(([key, item]) => {
    const described = getOwn(schema.properties, key) ?? schema.additionalProperties;
    return described === false ? [] : [[key, inner(item, described)]];
  });
  return Object.fromEntries(kept);
}

/** Valibot and ArkType end their default messages with the value that they were given. */
function withoutEcho({ message }: Issue): string {
  return shorten(message.replace(/(?: but received |: Received | \(was ).*/s, ''), 200);
}

function pathOf({ path = [] }: Issue): Path {
  return Array.from(path, (step) => (typeof step === 'object' ? step.key : step)).map((key) =>
    typeof key === 'number' ? key : String(key),
  );
}
