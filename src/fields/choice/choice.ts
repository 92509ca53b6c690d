import { BuiltInField } from '../../engine/field.ts';
import type { FieldOptions, OptionOr } from '../../engine/field-types.ts';
import type { JsonSchema, SchemaContext } from '../../engine/json-schema.ts';
import { oncePerRequest } from '../../engine/once.ts';
import type { NoOptions, Only } from '../../engine/options.ts';
import { MEMBER, type Quick, quick } from '../../engine/quick.ts';
import type { Run } from '../../engine/run.ts';
import { ensure } from '../../errors/definition-error.ts';
import { Failure, fail, type Outcome, onValue } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { attempt } from '../../errors/validation-error.ts';
import { shorten } from '../../objects.ts';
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

interface OwnOptions {
  readonly choices: Choices;
  readonly coerce?: (value: string) => unknown;
  readonly emptyValue?: unknown;
}

/** The base of the four choice fields. */
export class SelectField<T, Options, Sent, Empty> extends BuiltInField<T, Options, Sent, Empty> {
  /** @internal */
  override readonly $kind: 'list' | undefined;
  readonly #fixed: Map<unknown, Value> | undefined;
  readonly #options: OwnOptions;

  /** @internal */
  constructor(options: object, kind?: 'list') {
    super(options);
    this.$kind = kind;
    this.#options = this.options as OwnOptions;
    const { choices } = this.#options;
    this.#fixed = typeof choices === 'function' ? undefined : index(choices);
  }

  override jsonSchema(_context: SchemaContext): JsonSchema {
    const fixed = this.#fixed && [...new Set([...this.#fixed.values(), ...this.#fixed.keys()])];
    const listed = fixed?.filter((value) => value !== '' || this.$kind || !this.$refusesEmpty);
    const type = !listed || listed.every((value) => typeof value === 'string') ? 'string' : undefined;
    const one = listed?.length === 0 ? { not: {} } : { type, enum: listed };
    return this.$kind ? { type: 'array', items: one, minItems: this.$refusesEmpty ? 1 : undefined } : one;
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome {
    if (this.$kind && !Array.isArray(value)) return fail(messages.invalidList);
    const { choices, coerce } = this.#options;
    const load = (): Outcome =>
      onValue(
        attempt(() => (choices as (extras: object) => unknown)(run.extras)),
        index,
      );
    return onValue(this.#fixed ?? oncePerRequest(run, this, load), (known: Map<unknown, Value>) => {
      const texts: string[] = [];
      for (const item of this.$kind ? (value as unknown[]) : [value]) {
        const text = toText(item, false) as string;
        if (!known.has(text) || (item !== text && item !== known.get(text) && this.$isStrict(run)))
          return invalidChoice(item);
        texts.push(text);
      }
      if (!coerce) return this.$kind ? texts : texts[0];
      return attempt(() => (this.$kind ? texts.map((text) => coerce(text)) : coerce(texts[0] as string)));
    });
  }

  /** @internal */
  override $empty(): unknown {
    const { emptyValue } = this.#options;
    if (emptyValue === undefined) return this.$kind ? [] : '';
    return Array.isArray(emptyValue) ? [...emptyValue] : emptyValue;
  }

  /** @internal Choices are compared as a set of texts. */
  override $meaning(value: unknown, run: Run): unknown {
    return this.$isEmpty(value, run) ? null : [...new Set([value].flat().map((item) => toText(item, false)))].sort();
  }

  /** @internal */
  override $shortcut(): Quick | undefined {
    if (!this.#fixed || this.#fixed.size > 16 || this.$kind || this.#options.coerce) return undefined;
    return quick(
      MEMBER,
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
  constructor(options: Only<Options, ChoiceOptions<C, TextOf<C>[], SentOf<C>[]>>) {
    super(options, 'list');
  }
}

/** A list of choices, each passed through `coerce`. Codes: `required`, `invalid_list`, `invalid_choice`. */
export class TypedMultipleChoiceField<
  const C extends Choices = Choices,
  T = TextOf<C>,
  const Options = NoOptions,
> extends SelectField<T[], Options, SentOf<C>[], OptionOr<Options, 'emptyValue', []>> {
  constructor(options: Only<Options, TypedChoiceOptions<C, T, NoInfer<T>[], SentOf<C>[]>>) {
    super(options, 'list');
  }
}
