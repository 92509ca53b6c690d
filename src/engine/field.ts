import { ensure } from '../errors/definition-error.ts';
import { isUnsettled, type Outcome, onValue } from '../errors/failure.ts';
import { orThrow } from '../errors/validation-error.ts';
import { type Dict, ignore, isDict, isEmptyData } from '../objects.ts';
import type { JsonSchema } from '../validators/keywords.ts';
import type { FieldRule } from '../validators/rules.ts';
import { differs } from './cleaning/changes.ts';
import { cleanWithoutOverride, EMPTY, type EmptyMark, isEmpty, parseValue } from './cleaning/clean-value.ts';
import { contextRun, plainValue, resumeCall } from './cleaning/overrides.ts';
import { ruleOf } from './cleaning/rules.ts';
import type { Run } from './cleaning/run.ts';
import { isStrict } from './cleaning/strict.ts';
import type { Cleaned, FieldLike, FieldOptions, FieldTypes } from './declaring/field-types.ts';
import type { Exactly, FieldContext, FormOptions, NoOptions, Only } from './declaring/options.ts';
import { NEVER, type Quick } from './declaring/quick.ts';
import { recipeOf } from './declaring/recipe.ts';
import { fileShapeOf, SCALAR, type Shape } from './declaring/shape.ts';
import { inheritedWriterOf } from './writing/field-writer.ts';
import type { SchemaContext, SchemaWriter } from './writing/json-schema.ts';
import { WHOLE, type Writer } from './writing/writer.ts';
import { currentWriting } from './writing/writing.ts';

type Context = FieldContext | Pick<FormOptions, 'extras' | 'locale' | 'settings'>;

/**
 * A call gives `Result`, and yet an override may be asynchronous. The compiler compares an override with an overloaded
 * method after turning that method's type parameters into `any`, which takes both branches here. Types are inferred from
 * the last overload, so that one gives `Result` alone.
 */
type Overridable<Call, Result, Value> = Call extends true ? Result : Result | Promise<Value>;

/** What `clean` gives: a promise is possible if `toValue` may return one. */
type CleanResult<Value, T, Returned> = Promise<T> extends Returned ? Value | Promise<Value> : Value;

/**
 * The base of every field. A custom field overrides `toValue`, `validate` or `clean`, and throws a `ValidationError`.
 * Members that start with `$` are the library's own; CONTRIBUTING.md explains them.
 *
 * @typeParam T the cleaned value
 * @typeParam Options the options as they were written, which decide whether the key is optional or nullable
 * @typeParam Sent what a client sends
 * @typeParam Empty what an optional field gives for `null` and `''`, if not `null`
 * @typeParam Returned what `toValue` returns
 *
 * @example
 * class HexField<const O extends FieldOptions<number> = {}> extends Field<number, O, string> {
 *   toValue(value: unknown): number {
 *     if (typeof value === 'string' && /^[\da-f]{1,8}$/i.test(value)) return Number.parseInt(value, 16);
 *     throw new ValidationError('Send hexadecimal digits.');
 *   }
 * }
 */
export class Field<T = unknown, Options = NoOptions, Sent = unknown, Empty = unknown, Returned = T | Promise<T>> {
  /** For types only. */
  declare readonly '~field': FieldTypes<Options, Sent, Empty>;
  declare readonly options: FieldOptions;
  declare readonly required: boolean;
  declare readonly label: string | undefined;
  declare readonly helpText: string | undefined;
  /** @internal The program's validators, and the field's own rules, which its constructor adds to this list. */
  declare readonly $rules: FieldRule[];
  /** @internal How the field nests. */
  declare $shape: Shape;
  /** @internal Whether null is one of its values in a verbatim form. */
  declare readonly $takesNull?: boolean;
  /** @internal Turns the JSON that a row holds back into a value, for a field whose `$parse` would refuse that JSON. */
  declare readonly $revive?: (stored: unknown) => unknown;
  /** @internal What the value is, and how a response has it. */
  declare readonly '~holds': Writer;

  constructor(options?: Exactly<Options, FieldOptions<T, Sent>>);
  /** @internal */
  constructor(options?: object);
  constructor(options?: object) {
    this.options = Object.freeze({ ...options });
    const { required, label, helpText, validators = [], from, readOnly } = this.options;
    ensure(
      !from || (readOnly && typeof from === 'function'),
      'from must be a function, on a field with readOnly: true.',
    );
    this.required = required !== false;
    this.label = label;
    this.helpText = helpText;
    this.$rules = validators.map(ruleOf);
    this.$shape = SCALAR;
    this['~holds'] = WHOLE;
  }

  /** Cleans a value by itself. It throws a `ValidationError`, and returns a promise only if some step of it does. */
  clean<Call = true>(
    value: unknown,
    context?: Context,
  ): Overridable<Call, CleanResult<Cleaned<T, Options, Empty>, T, Returned>, Cleaned<T, Options, Empty>>;
  clean<Erased extends never = never>(
    value: unknown,
    context?: Context,
  ): CleanResult<Cleaned<T, Options, Empty>, T, Returned> | Erased;
  clean(value: unknown, context?: Context): unknown {
    const { sent, run } = resumeCall(asField(this), value, context);
    return orThrow(cleanWithoutOverride(asField(this), sent, run));
  }

  /** Turns what was sent into the field's type. It is not called for an empty value. */
  toValue<Call = true>(value: unknown, context?: Context): Overridable<Call, Returned, T>;
  toValue<Erased extends never = never>(value: unknown, context?: Context): Returned | Erased;
  toValue(value: unknown, context?: Context): unknown {
    const { sent, run } = resumeCall(asField(this), value, context);
    const parsed = onValue<unknown, unknown>(this.$parse(sent, run), (result) => {
      if (result !== EMPTY) return result;
      const empty = this.$empty('');
      if (run.call?.field === asField(this)) run.call.empty = empty;
      return empty;
    });
    return orThrow(parsed);
  }

  /** Checks the result of `toValue`, before the validators run. */
  validate(_value: T, _context?: FieldContext): void | Promise<void> {}

  /** Whether `data`, as a client sent it, means something other than `initial`. */
  hasChanged(initial: unknown, data: unknown, context?: Context): boolean {
    return differs(asField(this), initial, data, contextRun(context));
  }

  /** Describes what a client sends. Label, help text, default and `nullable` are added to it. */
  jsonSchema(context: SchemaContext): JsonSchema {
    if (context?.side !== 'response') return this.$describe(context);
    return inheritedWriterOf(asField(this)).describe(context as SchemaWriter);
  }

  /** Gives the JSON value that a response has for a cleaned or a stored value. It is not called for `null`. */
  serialize(value: unknown, ...ignored: never[]): unknown;
  serialize(value: unknown): unknown {
    return inheritedWriterOf(asField(this)).write(value, currentWriting());
  }

  /** @internal The schema of what a client sends or, on the side `'cleaned'`, of the cleaned value as JSON. */
  $describe(_context: SchemaContext): JsonSchema {
    return {};
  }

  /** @internal Converts a value that is not empty, without throwing. */
  $parse(value: unknown, run: Run): Outcome<T | EmptyMark> {
    return plainValue(value, run) as Outcome<T>;
  }

  /** @internal Whether a falsy value or an object counts as no value. */
  $isEmpty(value: unknown, run: Run): boolean {
    if (typeof value !== 'object') return value === undefined || value === '';
    // `JSON.stringify` turns a File into `{}`. Treating that as no value would silently lose the upload.
    return (
      value === null || (isEmptyData(value) && !isStrict(this, run) && !(isDict(value) && fileShapeOf(this.$shape)))
    );
  }

  /** @internal Applies a merge patch to `run.initial`, and gives the value that is then cleaned. */
  $merge(patch: Dict, _run: Run): unknown {
    return patch;
  }

  /** @internal The cleaned value for an empty one. */
  $empty(_sent: unknown): unknown {
    return null;
  }

  /** @internal Whether the program has replaced this public method, in a subclass or on the instance. */
  $overrides(method: 'clean' | 'toValue' | 'validate' | 'serialize' | 'jsonSchema'): boolean {
    return this[method] !== Field.prototype[method];
  }

  /** @internal The values that need no cleaning. */
  $quick(): Quick {
    return NEVER;
  }

  /** @internal What a client would send for an initial value. */
  $initial(value: unknown): unknown {
    return value;
  }

  /** @internal A value reduced to what `hasChanged` compares. */
  $meaning(value: unknown, run: Run): unknown {
    if (isEmpty(asField(this), value, run)) return null;
    const parsed = this.$shape.kind ? value : parseValue(recipeOf(asField(this)), value, run);
    if (parsed instanceof Promise) parsed.catch(ignore);
    return isUnsettled(parsed) ? [value] : parsed === EMPTY ? null : parsed;
  }
}

interface BuiltInFieldClass {
  new <T, Options, Sent = T, Empty = null>(
    options?: Only<Options, FieldOptions<T, Sent>>,
  ): Field<T, Options, Sent, Empty, T>;
  /** @internal */
  new <T, Options, Sent = T, Empty = null>(options?: object): Field<T, Options, Sent, Empty, T>;
}

/**
 * `Field`, as the base of the built-in fields. Their `toValue` is synchronous, so a subclass can use `super.toValue` as it
 * is. A class in between would be work for the compiler at each field that a program declares.
 */
export const BuiltInField: BuiltInFieldClass = Field;

function ensureAnyField(field: unknown, what: string): Field {
  ensure(field instanceof Field, `${what} must be a field, such as new CharField().`, 'not_field');
  return field;
}

/** @internal Checks a field of a form. */
export function ensureMember(given: unknown, name: string): Field {
  const field = ensureAnyField(given, `"${name}"`);
  ensure(!(field.options.readOnly && field.options.writeOnly), `"${name}" cannot be both readOnly and writeOnly.`);
  return field;
}

/** @internal Checks a field that stands inside another. */
export function ensureField(given: unknown, what: string): Field {
  const field = ensureAnyField(given, what);
  ensure(
    !(field.options.readOnly || field.options.writeOnly),
    `${what} cannot be readOnly or writeOnly. Put that on the field around it.`,
  );
  return field;
}

/** Drops a field's type arguments, which the engine does not need. */
function asField(field: FieldLike): Field {
  return field as Field;
}
