import { cleanItems } from '../../engine/cleaning/clean-items.ts';
import { oncePerRequest } from '../../engine/cleaning/once.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import { isStrict } from '../../engine/cleaning/strict.ts';
import { weigh } from '../../engine/cleaning/weight.ts';
import { refusesEmpty } from '../../engine/declaring/field-options.ts';
import type { FieldOptions, OptionOr, SeparatorOption } from '../../engine/declaring/field-types.ts';
import type { NoOptions, Only } from '../../engine/declaring/options.ts';
import { NEVER, type Quick, quick } from '../../engine/declaring/quick.ts';
import { listShape } from '../../engine/declaring/shape.ts';
import { BuiltInField } from '../../engine/field.ts';
import { listOf } from '../../engine/writing/collections.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import { NUMBER, TEXT, WHOLE, type Writer } from '../../engine/writing/writer.ts';
import { ensure } from '../../errors/definition-error.ts';
import { after, Failure, fail, type Outcome, onValue } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { attempt } from '../../errors/validation-error.ts';
import { shorten } from '../../objects.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { toText } from '../text/char.ts';

type Value = string | number | boolean;

/** A value, a `[value, label]` pair, or a `[name, choices]` group. */
export type Choice = Value | readonly [Value, string] | readonly [string, readonly Choice[]];

// biome-ignore lint/suspicious/noExplicitAny: the function may declare the type of its extras, or leave it out
export type Choices = readonly Choice[] | ((extras: any) => readonly Choice[] | PromiseLike<readonly Choice[]>);

type Leaf<Item> = Item extends readonly [infer First, infer Second]
  ? Second extends string
    ? First
    : Second extends readonly (infer Inner)[]
      ? Choice extends Inner
        ? Value
        : Leaf<Inner>
      : never
  : Item;
type ValueOf<C> = C extends (extras: never) => infer List
  ? ValueOf<Awaited<List>>
  : C extends readonly (infer Item)[]
    ? Leaf<Item>
    : never;
type TextOf<C> = `${ValueOf<C> & Value}`;
type SentOf<C> = ValueOf<C> | TextOf<C>;

/** @internal */
export function invalidChoice(value: unknown): Failure {
  const text = toText(value, false);
  return fail(messages.invalidChoice, { value: text instanceof Failure ? '…' : shorten(text) });
}

function flatten(choices: unknown): Value[] {
  ensure(Array.isArray(choices), 'choices must be a list, or a function that returns one.');
  return choices.flatMap((choice) =>
    !Array.isArray(choice) ? choice : Array.isArray(choice[1]) ? flatten(choice[1]) : choice[0],
  );
}

/** The choices by their text. */
const index = (choices: unknown): Map<unknown, Value> =>
  new Map(flatten(choices).map((value) => [String(value), value]));

function textsAmong(known: Map<unknown, Value>, sent: unknown[], strict: boolean): string[] | Failure {
  const texts: string[] = [];
  for (const item of sent) {
    const text = toText(item, false);
    const otherType = item !== text && item !== known.get(text);
    if (text instanceof Failure || !known.has(text) || (strict && otherType)) return invalidChoice(item);
    texts.push(text);
  }
  return texts;
}

type Coerce = (text: string) => unknown;

/** Coerces each chosen text. The first failure is reported at the field itself, without an index. */
function coerceAll(texts: string[], coerce: Coerce, run: Run): Outcome<unknown[]> {
  const clean = (text: unknown): Outcome => weigh(coerceOne(text as string, coerce), text, run);
  return after(cleanItems({ quick: NEVER, clean }, texts, run), (values) => {
    if (!(values instanceof Failure)) return values;
    const first = values.faults.filter(({ path }) => path[0] === values.faults[0]?.path[0]);
    return new Failure(first.map((fault) => ({ ...fault, path: fault.path.slice(1) })));
  });
}

/** If `coerce` throws, or gives undefined or NaN, the choice is invalid. A `ValidationError` keeps its own message. */
function coerceOne(text: string, coerce: Coerce): Outcome {
  const checked = (value: unknown): unknown =>
    value === undefined || Number.isNaN(value instanceof Date ? value.getTime() : value) ? invalidChoice(text) : value;
  try {
    const outcome = attempt(() => coerce(text));
    return outcome instanceof Promise ? outcome.then(checked, () => invalidChoice(text)) : checked(outcome);
  } catch {
    return invalidChoice(text);
  }
}

interface OwnOptions {
  readonly choices: Choices;
  readonly coerce?: Coerce;
  readonly emptyValue?: unknown;
}

/** The base of the four choice fields. */
export class SelectField<T, Options, Sent, Empty> extends BuiltInField<T, Options, Sent, Empty> {
  /** @internal */
  declare readonly '~holds': Writer;
  readonly #multiple: boolean;
  readonly #fixed: Map<unknown, Value> | undefined;
  readonly #options: OwnOptions;

  /** @internal */
  constructor(options: object, kind?: 'list') {
    super(options);
    this.#multiple = kind === 'list';
    this.#options = this.options as OwnOptions;
    const { choices, coerce } = this.#options;
    // The writer does not check the choices, because a stored value may no longer be among them.
    const one = coerce === Number ? NUMBER : coerce ? WHOLE : TEXT;
    this['~holds'] = kind ? listOf(one) : one;
    this.#fixed = typeof choices === 'function' ? undefined : index(choices);
    if (kind) this.$shape = listShape(options, { dropsBlanks: !this.#fixed?.has('') });
  }

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    if (context.side === 'cleaned')
      return this.#multiple ? { type: 'array', items: this.#cleanedSchema() } : this.#cleanedSchema();
    const fixed = this.#fixed && [...new Set([...this.#fixed.values(), ...this.#fixed.keys()])];
    const listed = fixed?.filter((value) => value !== '' || this.#multiple || !refusesEmpty(this, context));
    const type = !listed || listed.every((value) => typeof value === 'string') ? 'string' : undefined;
    const one = listed?.length === 0 ? { not: {} } : { type, enum: listed };
    return this.#multiple ? { type: 'array', items: one, minItems: refusesEmpty(this, context) ? 1 : undefined } : one;
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<T> {
    if (this.#multiple && !Array.isArray(value)) return fail(messages.invalidList);
    const sent = this.#multiple ? (value as unknown[]) : [value];
    const texts = onValue(this.#known(run), (known) => textsAmong(known, sent, isStrict(this, run)));
    const { coerce } = this.#options;
    const cleaned = coerce ? onValue(texts, (chosen) => coerceAll(chosen, coerce, run)) : texts;
    return onValue<unknown[], T>(cleaned, (values) => (this.#multiple ? values : values[0]) as T);
  }

  #cleanedSchema(): JsonSchema {
    const { coerce } = this.#options;
    const texts = this.#fixed && ([...this.#fixed.keys()] as string[]);
    if (coerce === Number) return { type: 'number', enum: texts?.map(Number).filter(Number.isFinite) };
    if (coerce) return {};
    return texts?.length === 0 ? { not: {} } : { type: 'string', enum: texts };
  }

  #known(run: Run): Outcome<Map<unknown, Value>> {
    const { choices } = this.#options;
    if (typeof choices !== 'function') return this.#fixed as Map<unknown, Value>;
    return oncePerRequest(run, this, () =>
      onValue(
        attempt(() => choices(run.extras)),
        index,
      ),
    );
  }

  /** @internal */
  override $empty(): unknown {
    const { emptyValue } = this.#options;
    if (emptyValue === undefined) return this.#multiple ? [] : '';
    return Array.isArray(emptyValue) ? [...emptyValue] : emptyValue;
  }

  /** @internal Choices are compared as a set of texts. */
  override $meaning(value: unknown, run: Run): unknown {
    return this.$isEmpty(value, run) ? null : [...new Set([value].flat().map((item) => toText(item, false)))].sort();
  }

  /** @internal */
  override $quick(): Quick {
    if (!this.#fixed || this.#fixed.size > 16 || this.#multiple || this.#options.coerce) return NEVER;
    return quick(
      'member',
      0,
      0,
      undefined,
      [...this.#fixed.values()].filter((value) => value && typeof value === 'string'),
    );
  }
}

export interface ChoiceOptions<C, T, Sent> extends FieldOptions<T, Sent> {
  /** Values, `[value, label]` pairs and groups, or a function of `extras`, which is called once a request. */
  readonly choices: C;
}

export interface TypedChoiceOptions<C, Coerced, T, Sent> extends ChoiceOptions<C, T, Sent> {
  /** Turns the text of a valid choice into the cleaned value. */
  readonly coerce?: (value: string) => Coerced;
  readonly emptyValue?: unknown;
}

/** One of the choices, as text. Codes: `required`, `invalid_choice`. */
export class ChoiceField<const C extends Choices = Choices, const Options = NoOptions> extends SelectField<
  TextOf<C>,
  Options,
  SentOf<C>,
  ''
> {
  constructor(options: Only<Options, ChoiceOptions<C, TextOf<C>, SentOf<C>>>) {
    super(options);
  }
}

/** One of the choices, passed through `coerce`. Codes: `required`, `invalid_choice`. */
export class TypedChoiceField<
  const C extends Choices = Choices,
  T = TextOf<C>,
  const Options = NoOptions,
> extends SelectField<T, Options, SentOf<C>, OptionOr<Options, 'emptyValue', ''>> {
  constructor(options: Only<Options, TypedChoiceOptions<C, T, NoInfer<T>, SentOf<C>>>) {
    super(options);
  }
}

/** A list of choices, as text. Codes: `required`, `invalid_list`, `invalid_choice`. */
export class MultipleChoiceField<const C extends Choices = Choices, const Options = NoOptions> extends SelectField<
  TextOf<C>[],
  Options,
  SentOf<C>[],
  []
> {
  constructor(options: Only<Options, ChoiceOptions<C, TextOf<C>[], SentOf<C>[]> & SeparatorOption>) {
    super(options, 'list');
  }
}

/** A list of choices, each passed through `coerce`. Codes: `required`, `invalid_list`, `invalid_choice`. */
export class TypedMultipleChoiceField<
  const C extends Choices = Choices,
  T = TextOf<C>,
  const Options = NoOptions,
> extends SelectField<T[], Options, SentOf<C>[], OptionOr<Options, 'emptyValue', []>> {
  constructor(options: Only<Options, TypedChoiceOptions<C, T, NoInfer<T>[], SentOf<C>[]> & SeparatorOption>) {
    super(options, 'list');
  }
}
