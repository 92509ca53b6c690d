import { nestedOptions } from '../../engine/cleaning/clean-form.ts';
import { plainValue } from '../../engine/cleaning/overrides.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import type { FieldOptions } from '../../engine/declaring/field-types.ts';
import type { NoOptions, Only } from '../../engine/declaring/options.ts';
import type { Plan } from '../../engine/declaring/plan.ts';
import type { Shape } from '../../engine/declaring/shape.ts';
import { BuiltInField } from '../../engine/field.ts';
import type { SchemaContext, SchemaWriter } from '../../engine/writing/json-schema.ts';
import { type Holds, holding, lazily, type Writer } from '../../engine/writing/writer.ts';
import { within } from '../../engine/writing/writing.ts';
import { ensure } from '../../errors/definition-error.ts';
import { Failure, type Outcome, onValue, type Path } from '../../errors/failure.ts';
import { attempt } from '../../errors/validation-error.ts';
import { isFormClass, planOf } from '../../form/form.ts';
import { type Dict, isDict, shorten } from '../../objects.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { runPatchedForm } from '../merge/form-patch.ts';
import { mergeJson } from '../merge/json-patch.ts';
import { fromJsonSchemas } from '../outline/from-json-schema.ts';
import { fromValibot } from '../outline/from-valibot.ts';
import { fromZod } from '../outline/from-zod.ts';
import { changed, type Outline } from '../outline/outline.ts';
import { outlineWriter } from '../outline/writer.ts';

interface Issue {
  /** The value as valibot, and as ArkType, quote it in their messages. */
  readonly received?: unknown;
  readonly actual?: unknown;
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
    readonly validate: (value: unknown, options?: never) => unknown;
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
  declare readonly '~holds': Holds<'schema', S>;
  readonly #schema: S;

  constructor(options: Only<Options, SchemaOptions<S>>) {
    super(options);
    ensure(typeof options?.schema?.['~standard']?.validate === 'function', 'schema must be a Standard Schema.');
    this.#schema = options.schema;
    this['~holds'] = holding(lazily(() => schemaWriter(this.#schema, !!this.options.convert)));
  }

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    if (isFormClass(this.#schema)) return (context as SchemaWriter).form(planOf(this.#schema), false);
    const schema = jsonSchemaOf(this.#schema, context.side === 'cleaned' ? 'output' : 'input', context.target);
    // A `$ref` points into the other library's own document, and would lead nowhere in ours.
    return JSON.stringify(schema).includes('"$ref"') ? {} : schema;
  }

  /** @internal The schema decides about `[]` and `{}`. */
  override $isEmpty(value: unknown): boolean {
    return (value ?? '') === '';
  }

  /** @internal */
  override $merge(patch: Dict, run: Run): unknown {
    return this.#objectPlan ? patch : mergeJson(patch, run);
  }

  get #objectPlan(): Plan | undefined {
    return isFormClass(this.#schema) && !this.#schema.$definition.body ? planOf(this.#schema) : undefined;
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<Types<S>['output']> {
    const plan = run.merges && this.#objectPlan;
    if (plan && isDict(value)) return runPatchedForm(plan, value, run, nestedOptions(run, false));
    const standard = this.#schema['~standard'];
    // A form is part of the request around it: it has its extras, its settings and its language.
    const options = isFormClass(this.#schema)
      ? { libraryOptions: nestedOptions(run.with({ initial: undefined }), false) }
      : undefined;
    const result = onValue(plainValue(value, run), (plain) =>
      attempt(() => standard.validate(plain, options as never) as Result),
    );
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

function jsonSchemaOf(schema: StandardSchema, side: 'input' | 'output', target: string): JsonSchema {
  const { jsonSchema } = schema['~standard'] as { jsonSchema?: Record<typeof side, (options: object) => JsonSchema> };
  try {
    const { $schema: _, ...described } = jsonSchema?.[side]({ target }) ?? {};
    return described;
  } catch {
    // The standard's way to say that a schema, or this target, cannot be described.
    return {};
  }
}

/** A response does not run the schema, so the keys to write come from its structure or, failing that, from its JSON Schema. */
function outlineOf(schema: StandardSchema): Outline {
  const { vendor } = schema['~standard'];
  if (vendor === 'zod' && ('_zod' in schema || '_def' in schema)) return fromZod(schema as object);
  if (vendor === 'valibot' && 'kind' in schema) return fromValibot(schema);
  return fromJsonSchemas(
    jsonSchemaOf(schema, 'input', 'draft-2020-12'),
    jsonSchemaOf(schema, 'output', 'draft-2020-12'),
  );
}

function schemaWriter(schema: StandardSchema, isConverted: boolean): Writer {
  if (!isFormClass(schema)) return outlineWriter(isConverted ? changed(outlineOf(schema)) : outlineOf(schema));
  return {
    // The class may have a static `serialize` of its own.
    write: (value, writing) => within(writing, () => schema.serialize(value)),
    describe: (context) => context.form(planOf(schema), false),
    keys: 'declared',
  };
}

/** Valibot and ArkType end their default messages with the value that they were given. */
function withoutEcho({ message, received, actual }: Issue): string {
  const echo = [` but received ${received}`, `: Received ${received}`, ` (was ${actual})`].find((end) =>
    message.endsWith(end),
  );
  return echo ? message.slice(0, -echo.length) : shorten(message, 1000);
}

function pathOf({ path = [] }: Issue): Path {
  return Array.from(path, (step) => (typeof step === 'object' ? step.key : step)).map((key) =>
    typeof key === 'number' ? key : String(key),
  );
}
