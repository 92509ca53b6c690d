import { cleanValue, EMPTY, type EmptyMark } from '../../engine/cleaning/clean-value.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import { innerRun } from '../../engine/cleaning/strict.ts';
import type { FieldLike, FieldOptions } from '../../engine/declaring/field-types.ts';
import type { FieldContext, NoOptions, Only } from '../../engine/declaring/options.ts';
import { SCALAR } from '../../engine/declaring/shape.ts';
import type { CleanedBy, SentTo } from '../../engine/declaring/traits.ts';
import { BuiltInField, ensureField, type Field } from '../../engine/field.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import { type Holds, holding } from '../../engine/writing/writer.ts';
import { ensure } from '../../errors/definition-error.ts';
import { after, Failure, type Outcome, onValue } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { attempt } from '../../errors/validation-error.ts';
import { toJsonValue } from '../../formats/json-value.ts';
import { isDict } from '../../objects.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { chainOf, partsOf, placesOf } from './composite-writers.ts';
import { cleanParts, keepOwnMessages } from './parts.ts';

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
  declare readonly '~holds': Holds<'field', Last<Fields>>;
  readonly #fields: Field[];

  constructor(options: Only<Options, ComboOptions<Fields>>) {
    super(options);
    this.#fields = ensureFields(options?.fields);
    ensure(
      !this.#fields.slice(1).some((field) => field.$shape.storage),
      'A StoredFileField cannot follow another field. Give it that field as its option `field`.',
    );
    this['~holds'] = holding(chainOf(this.#fields));
    const { kind, isText, chosen, storage, fromPart, fromText } = this.#fields[0]?.$shape ?? SCALAR;
    this.$shape = { kind, isText, chosen, storage, fromPart, fromText: (text) => fromText?.(text) ?? text };
  }

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    if (context.side === 'cleaned') return context.describe(this.#fields.at(-1) as Field);
    const schemas = this.#fields.map((field) => field.jsonSchema(context));
    // A field of another type describes the result of a conversion, which no client sends.
    return { allOf: schemas.filter((schema) => schema.type === schemas[0]?.type) };
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<CleanedBy<Last<Fields>> | EmptyMark> {
    const scope = innerRun(this, run);
    // Only the first field gets a merge patch. The others get its result.
    const later = scope.merges ? scope.with({ merges: false }) : scope;
    const step = (outcome: Outcome, field: Field, index: number): Outcome =>
      onValue(outcome, (next) => keepOwnMessages(field, cleanValue(field, next, index === 0 ? scope : later)));
    // Whether a value is required is for this field to say, not for its parts.
    return after(this.#fields.reduce(step, value), (outcome) =>
      (run.verbatim ? outcome === null : isBlank(outcome)) ? EMPTY : (outcome as CleanedBy<Last<Fields>>),
    );
  }

  /** @internal An empty merge patch changes nothing. */
  override $isEmpty(value: unknown, run: Run): boolean {
    return !(run.merges && isDict(value)) && super.$isEmpty(value, run);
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

export interface MultiValueOptions<T, Fields extends FieldTuple = FieldTuple>
  extends FieldOptions<NoInfer<T>, unknown[]> {
  /** One field for each place in the list. */
  readonly fields: Fields;
  /** True by default: a required field needs every part. If false, each part's own `required` counts. */
  readonly requireAllFields?: boolean;
  /** Joins the cleaned parts. A subclass overrides the method of this name instead. */
  // biome-ignore lint/suspicious/noExplicitAny: the function may declare its parts, or leave them untyped
  readonly compress?: (parts: any) => T | PromiseLike<T>;
}

/** A list of parts, each with its own field, joined by `compress`. Codes: `required`, `invalid`, `incomplete`, and theirs. */
export class MultiValueField<
  T = unknown,
  const Options = NoOptions,
  Sent = unknown[],
  const Fields extends FieldTuple = FieldTuple,
> extends BuiltInField<T, Options, Sent> {
  declare readonly '~holds': Holds<'parts', Fields>;
  readonly #fields: Field[];

  constructor(options: Only<Options, MultiValueOptions<T, Fields>>) {
    super(options);
    this.#fields = ensureFields(options?.fields);
    this['~holds'] = holding(partsOf(this.#fields, this.required, () => this.#compresses));
    const item = (index: string | number): Field | undefined =>
      typeof index === 'number' ? this.#fields[index] : undefined;
    this.$shape = { kind: 'list', parts: this.#fields.length, item, isReshaped: () => this.#compresses };
  }

  /** Joins the cleaned parts into the field's value. Unless it is given or overridden, the value is their list. */
  compress(parts: unknown[], _context: FieldContext): T | PromiseLike<T> {
    const { compress } = this.options as MultiValueOptions<T>;
    return compress ? compress(parts) : (parts as T);
  }

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    const isCleaned = context.side === 'cleaned';
    if (isCleaned && this.#compresses) return {};
    // If this field is optional, any of its parts may be empty.
    const mayBeEmpty = (field: Field): JsonSchema => ({
      anyOf: [context.describe(field), { enum: [toJsonValue(field.$empty(''))] }],
    });
    const parts = this.#fields.map((field) =>
      isCleaned && !this.required ? mayBeEmpty(field) : context.describe(field),
    );
    const all = (this.options as MultiValueOptions<T>).requireAllFields !== false;
    const minItems = all ? parts.length : this.#fields.findLastIndex((field) => field.required) + 1;
    return { ...placesOf(parts, context.target), minItems };
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<T | EmptyMark> {
    return onValue(cleanParts(this, value, run), (parts) => (parts === EMPTY ? parts : this.#compress(parts, run)));
  }

  get #compresses(): boolean {
    return !!(this.options as MultiValueOptions<T>).compress || this.compress !== MultiValueField.prototype.compress;
  }

  #compress(parts: unknown[], run: Run): Outcome<T | EmptyMark> {
    return onValue<T, T | EmptyMark>(
      attempt(() => this.compress(parts, run)),
      (joined) => joined ?? EMPTY,
    );
  }

  /** @internal */
  override $meaning(value: unknown, run: Run): unknown {
    if (!Array.isArray(value)) return value || null;
    const parts = this.#fields.map((field, index) => field.$meaning(value[index], run));
    return parts.some((part) => part !== null) ? parts : null;
  }
}
