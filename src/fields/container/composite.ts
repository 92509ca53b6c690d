import { cleanItems } from '../../engine/clean-items.ts';
import { BuiltInField, ensureField, type Field } from '../../engine/field.ts';
import type { FieldLike, FieldOptions } from '../../engine/field-types.ts';
import type { JsonSchema, SchemaContext } from '../../engine/json-schema.ts';
import type { FieldContext, NoOptions, Only } from '../../engine/options.ts';
import { NEVER } from '../../engine/quick.ts';
import type { Run } from '../../engine/run.ts';
import { EMPTY } from '../../engine/steps.ts';
import type { CleanedBy, SentTo } from '../../engine/traits.ts';
import { ensure } from '../../errors/definition-error.ts';
import { after, Failure, type Fault, fail, type Outcome, onValue } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { attempt } from '../../errors/validation-error.ts';

type FieldTuple = readonly FieldLike[];
type Last<Fields> = Fields extends readonly [...unknown[], infer F] ? F : FieldLike;
type EmptyOf<F> = F extends { readonly '~field': { readonly empty: infer Empty } } ? Empty : unknown;

function ensureFields(fields: unknown): Field[] {
  ensure(Array.isArray(fields) && fields.length > 0, 'fields must be a list of fields.', 'not_field');
  return fields.map((field) => ensureField(field, 'Each of fields'));
}

export interface ComboOptions<Fields extends FieldTuple>
  extends FieldOptions<CleanedBy<Last<Fields>>, SentTo<Fields[0]>> {
  readonly fields: Fields;
}

/** One value through several fields, each getting the result of the one before. Codes: `required`, and theirs. */
export class ComboField<const Fields extends FieldTuple = FieldTuple, const Options = NoOptions> extends BuiltInField<
  CleanedBy<Last<Fields>>,
  Options,
  SentTo<Fields[0]>,
  EmptyOf<Last<Fields>>
> {
  /** @internal */
  override readonly $kind: Field['$kind'];
  readonly #fields: Field[];

  constructor(options: Only<Options, ComboOptions<Fields>>) {
    super(options);
    this.#fields = ensureFields(options?.fields);
    this.$kind = this.#fields[0]?.$kind;
  }

  override jsonSchema(context: SchemaContext): JsonSchema {
    const schemas = this.#fields.map((field) => field.jsonSchema(context));
    // A field of another type describes the result of a conversion, which no client sends.
    return { allOf: schemas.filter((schema) => schema.type === schemas[0]?.type) };
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome {
    const scope = run.with({ strict: this.options.strict ?? run.strict });
    const step = (outcome: Outcome, field: Field): Outcome => onValue(outcome, (next) => field.$run(next, scope));
    // Whether a value is required is for this field to say, not for its parts.
    return after(this.#fields.reduce(step, value), (outcome) => (isBlank(outcome) ? EMPTY : outcome));
  }

  /** @internal */
  override $fromText(text: string): unknown {
    return this.#fields[0]?.$fromText?.(text) ?? text;
  }

  /** @internal */
  override $meaning(value: unknown, run: Run): unknown {
    return this.#fields[0]?.$meaning(value, run);
  }

  /** @internal */
  override $empty(sent: unknown): unknown {
    return this.#fields.at(-1)?.$empty(sent);
  }
}

function isBlank(outcome: Outcome): boolean {
  if (!(outcome instanceof Failure)) return (outcome ?? '') === '';
  return outcome.faults.every((fault) => fault.message === messages.required && fault.path.length === 0);
}

export interface MultiValueOptions<T> extends FieldOptions<NoInfer<T>, unknown[]> {
  /** One field for each place in the list. */
  readonly fields: FieldTuple;
  /** True by default: a required field needs every part. If false, each part's own `required` counts. */
  readonly requireAllFields?: boolean;
  /** Joins the cleaned parts. A subclass overrides the method of this name instead. */
  // biome-ignore lint/suspicious/noExplicitAny: the function may declare its parts, or leave them untyped
  readonly compress?: (parts: any) => T | PromiseLike<T>;
}

/** A list of parts, each with its own field, joined by `compress`. Codes: `required`, `invalid`, `incomplete`, and theirs. */
export class MultiValueField<T = unknown, const Options = NoOptions, Sent = unknown[]> extends BuiltInField<
  T,
  Options,
  Sent
> {
  /** @internal */
  override readonly $kind = 'list' as const;
  /** @internal */
  override readonly $parts: number;
  readonly #fields: Field[];

  constructor(options: Only<Options, MultiValueOptions<T>>) {
    super(options);
    this.#fields = ensureFields(options?.fields);
    this.$parts = this.#fields.length;
  }

  /** Joins the cleaned parts into the field's value. Unless it is given or overridden, the value is their list. */
  compress(parts: unknown[], _context: FieldContext): T | PromiseLike<T> {
    const { compress } = this.options as MultiValueOptions<T>;
    return compress ? compress(parts) : (parts as T);
  }

  override jsonSchema(context: SchemaContext): JsonSchema {
    const parts = this.#fields.map((field) => context.describe(field));
    const all = (this.options as MultiValueOptions<T>).requireAllFields !== false;
    const minItems = all ? parts.length : this.#fields.findLastIndex((field) => field.required) + 1;
    const places = {
      'draft-2020-12': { prefixItems: parts },
      'draft-07': { items: parts },
      'openapi-3.0': { items: { anyOf: parts } },
    };
    return { type: 'array', ...places[context.target], minItems, maxItems: parts.length };
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome {
    const fields = this.#fields;
    if (!Array.isArray(value) || value.length > fields.length) return fail(messages.notParts, { count: fields.length });
    const missing = fields.map((field, index) => field.$isEmpty(value[index], run));
    if (!missing.includes(false)) return EMPTY;
    const all = (this.options as MultiValueOptions<T>).requireAllFields !== false;
    if (all && this.required && missing.includes(true)) return fail(messages.required);
    const clean = (field: unknown, scope: Run, index: number): Outcome => {
      const part = field as Field;
      if (!missing[index]) return part.$run(value[index], scope);
      if (all || !part.required) return part.$empty(value[index]);
      const failure = fail(messages.incomplete);
      (failure.faults[0] as Fault).message = part.options.errorMessages?.incomplete ?? messages.incomplete;
      return failure;
    };
    const scope = run.with({ strict: this.options.strict ?? run.strict });
    return after(cleanItems({ quick: NEVER, clean, keys: undefined }, fields, scope, []), (parts) =>
      parts instanceof Failure ? asOneValue(parts) : this.$compress(parts as unknown[], run),
    );
  }

  /** @internal */
  $compress(parts: unknown[], run: Run): Outcome {
    return onValue(
      attempt(() => this.compress(parts, run)),
      (joined) => joined ?? EMPTY,
    );
  }

  /** @internal */
  override $item(index: string | number): Field | undefined {
    return typeof index === 'number' ? this.#fields[index] : undefined;
  }

  /** @internal */
  override $meaning(value: unknown, run: Run): unknown {
    if (!Array.isArray(value)) return value || null;
    const parts = this.#fields.map((field, index) => field.$meaning(value[index], run));
    return parts.some((part) => part !== null) ? parts : null;
  }
}

/** The parts make one value, so their errors stand at its path, each message once. */
function asOneValue({ faults }: Failure): Failure {
  const isFirst = (fault: Fault, index: number): boolean =>
    faults.findIndex((other) => other.message === fault.message) === index;
  return new Failure(faults.filter(isFirst).map((fault) => ({ ...fault, path: [] })));
}
