import { ensure } from '../errors/definition-error.ts';
import { isUnsettled, type Outcome } from '../errors/failure.ts';
import { orThrow } from '../errors/validation-error.ts';
import { toPlainData } from '../formats/long-number.ts';
import { ignore, isEmptyDict } from '../objects.ts';
import { differs } from './changes.ts';
import { type Check, toCheck } from './checks.ts';
import type { Cleaned, FieldOptions, FieldTypes } from './field-types.ts';
import type { JsonSchema, SchemaContext } from './json-schema.ts';
import type { Exactly, FieldContext, FormOptions, NoOptions, Only } from './options.ts';
import { contextRun, originalOf } from './overrides.ts';
import type { Plan } from './plan.ts';
import { NEVER, type Quick } from './quick.ts';
import type { Run } from './run.ts';
import type { Shape } from './shape.ts';
import { EMPTY, type Step, type Steps, stepsOf } from './steps.ts';

type Context = FieldContext | Pick<FormOptions, 'extras' | 'locale' | 'settings'>;

/**
 * The base of every field. A custom field overrides `toValue`, `validate` or `clean`, and throws a `ValidationError`.
 * Members that start with `$` are the library's own.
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
  /** @internal The field's own rules, which its constructor adds, and then the program's validators. */
  declare readonly $checks: Check<never>[];
  #steps: Steps | undefined;

  /** @internal */ declare readonly $kind: Shape['$kind'];
  /** @internal */ declare readonly $parts: number | undefined;
  /** @internal */ $plan?(read: (key: string) => unknown): Plan | undefined;
  /** @internal */ $item?(key: string | number): Field | undefined;
  /** @internal */ $fromText?(text: string): unknown;

  constructor(options?: Exactly<Options, FieldOptions<T, Sent>>);
  /** @internal */
  constructor(options?: object);
  constructor(options?: object) {
    this.options = Object.freeze({ ...options });
    const { required, label, helpText, validators = [] } = this.options;
    this.required = required !== false;
    this.label = label;
    this.helpText = helpText;
    this.$checks = validators.map(toCheck);
  }

  /** Cleans a value by itself. It throws a `ValidationError`, and returns a promise only if some step of it does. */
  clean(
    value: unknown,
    context?: Context,
  ): Promise<T> extends Returned
    ? Cleaned<T, Options, Empty> | Promise<Cleaned<T, Options, Empty>>
    : Cleaned<T, Options, Empty> {
    return orThrow(this.$steps.alone(originalOf(value), contextRun(context))) as never;
  }

  /** Turns what was sent into the field's type. It is not called for an empty value. */
  toValue(value: unknown, context?: Context): Returned {
    const parsed = this.$parse(originalOf(value), contextRun(context));
    return orThrow(parsed === EMPTY ? this.$empty('') : parsed) as Returned;
  }

  /** Checks the result of `toValue`, before the validators run. */
  validate(_value: T, _context?: FieldContext): void | Promise<void> {}

  /** Whether `data`, as a client sent it, means something other than `initial`. */
  hasChanged(initial: unknown, data: unknown, context?: Context): boolean {
    return differs(this as unknown as Field, initial, data, contextRun(context));
  }

  /** Describes what a client sends. Label, help text, default and `nullable` are added to it. */
  jsonSchema(_context: SchemaContext): JsonSchema {
    return {};
  }

  /** @internal Converts a value that is not empty, without throwing. This is what a built-in field overrides. */
  $parse(value: unknown, run: Run): Outcome {
    return run.hasLongNumbers ? toPlainData(value) : value;
  }

  /** @internal */
  $isEmpty(value: unknown, run: Run): boolean {
    if (typeof value !== 'object') return value === undefined || value === '';
    return value === null || (!this.$isStrict(run) && (Array.isArray(value) ? value.length === 0 : isEmptyDict(value)));
  }

  /** @internal The cleaned value for an empty one. */
  $empty(_sent: unknown): unknown {
    return null;
  }

  /** @internal */
  get $refusesEmpty(): boolean {
    return this.required && !this.options.allowEmpty;
  }

  /** @internal */
  $isStrict(run: Run): boolean {
    return (this.options.strict ?? run.strict) && !run.textual;
  }

  /** @internal They are made on first use, when the constructor of a subclass has had its turn. */
  get $steps(): Steps {
    this.#steps ??= stepsOf(this as unknown as Field, Field.prototype);
    return this.#steps;
  }

  /** @internal */
  $quick(): Quick {
    return (this.$steps.plain && this.$shortcut()) || NEVER;
  }

  /** @internal */
  $shortcut(): Quick | undefined {
    return undefined;
  }

  /** @internal The keywords that the validators add to the field's schema. */
  get $keywords(): JsonSchema {
    return Object.assign({}, ...this.$checks.map((check) => check.keywords));
  }

  /** @internal */
  $initial(ofForm: unknown): unknown {
    const { initial } = this.options;
    if (ofForm !== undefined) return ofForm;
    return typeof initial === 'function' ? initial() : initial;
  }

  /** @internal A value reduced to what `hasChanged` compares. */
  $meaning(value: unknown, run: Run): unknown {
    if (this.$isEmpty(value, run)) return null;
    const parsed = this.$kind ? value : this.$steps.toValue(value, run);
    if (parsed instanceof Promise) parsed.catch(ignore);
    return isUnsettled(parsed) ? [value] : parsed === EMPTY ? null : parsed;
  }

  /** @internal How a list cleans each of its items. */
  $itemStep(): Step {
    return this.$steps.item;
  }

  /** @internal `clean`, without throwing. */
  $run(value: unknown, run: Run): Outcome {
    return this.$steps.item(value, run);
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

/** @internal */
export function ensureField(field: unknown, what: string): Field {
  ensure(field instanceof Field, `${what} must be a field, such as new CharField().`, 'not_field');
  return field;
}
