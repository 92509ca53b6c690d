import type { Run } from '../../engine/cleaning/run.ts';
import type { FieldOptions } from '../../engine/declaring/field-types.ts';
import type { NoOptions, Only } from '../../engine/declaring/options.ts';
import { type Quick, quick } from '../../engine/declaring/quick.ts';
import type { Shape } from '../../engine/declaring/shape.ts';
import type { At } from '../../engine/declaring/traits.ts';
import { BuiltInField } from '../../engine/field.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import type { Writer } from '../../engine/writing/writer.ts';
import { ensure } from '../../errors/definition-error.ts';
import { fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { notA, writeText } from '../../formats/json-value.ts';
import { isDict, shorten } from '../../objects.ts';
import type { JsonSchema } from '../../validators/keywords.ts';

type Member = string | number | boolean;
type Enum = readonly Member[] | Readonly<Record<string, Member>>;
type MemberOf<E> = E extends readonly unknown[] ? E[number] : E[keyof E];

export interface EnumOptions<E, Given = E> extends FieldOptions<MemberOf<E>> {
  /** A TypeScript enum, a const object or an array. */
  readonly enum: Given;
}

/** `E`, unless it was inferred from this very option. Comparing an array with its own type again is slow for the compiler. */
type Unchecked<E, Options> = At<Options, 'enum'> extends E ? object : E;

function membersOf(source: unknown): unknown[] {
  if (Array.isArray(source)) return [...source];
  if (!isDict(source)) return [];
  // A numeric TypeScript enum also maps each number back to its name.
  const isReverse = ([key, name]: [string, unknown]): boolean =>
    typeof name === 'string' && typeof source[name] === 'number' && String(source[name]) === key;
  return Object.entries(source)
    .filter((entry) => !isReverse(entry))
    .map(([, member]) => member);
}

/** One of the values of an enum, with its exact type. Codes: `required`, `invalid`. */
export class EnumField<const E extends Enum = Enum, const Options = NoOptions> extends BuiltInField<
  MemberOf<E>,
  Options
> {
  /** @internal */
  override $shape: Shape = { fromText: (text) => this.#fromText(text) };
  /** @internal */
  override readonly '~holds': Writer = { write: (value) => this.#write(value), describe: () => this.#schema() };
  readonly #members: unknown[];
  readonly #listed: string;

  constructor(options: Only<Options, EnumOptions<E, Unchecked<E, Options>>>) {
    super(options);
    this.#members = [...new Set(membersOf(options?.enum))];
    const valid =
      this.#members.length > 0 && this.#members.every((member) => /^(string|number|boolean)$/.test(typeof member));
    ensure(valid, 'enum must be an enum, a const object or an array, of strings or numbers.', 'not_enum');
    this.#listed = shorten(this.#members.join(', '), 200);
  }

  /** @internal */
  override $describe(_context: SchemaContext): JsonSchema {
    return this.#schema();
  }

  #schema(): JsonSchema {
    const [type, ...others] = new Set(this.#members.map((member) => typeof member));
    return { type: others.length > 0 ? undefined : type, enum: this.#members };
  }

  /** @internal */
  override $isEmpty(value: unknown, _run: Run): boolean {
    return (value ?? '') === '' && !this.#members.includes(value);
  }

  /** @internal */
  override $parse(value: unknown): Outcome<MemberOf<E>> {
    return this.#members.includes(value) ? (value as MemberOf<E>) : fail(messages.notMember, { choices: this.#listed });
  }

  #write(value: unknown): unknown {
    const member = this.#members.includes(value) ? value : this.#fromText(writeText(value));
    if (!this.#members.includes(member)) throw notA(`one of ${this.#listed}`, value);
    return member;
  }

  #fromText(text: string): unknown {
    return this.#members.includes(text) ? text : (this.#members.find((member) => String(member) === text) ?? text);
  }

  /** @internal */
  override $quick(): Quick {
    return quick('member', 0, 0, undefined, this.#members);
  }
}
