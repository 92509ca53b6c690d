import { EMPTY, type EmptyMark } from '../../engine/cleaning/clean-value.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import { isStrict } from '../../engine/cleaning/strict.ts';
import type { FieldOptions } from '../../engine/declaring/field-types.ts';
import type { NoOptions, Only } from '../../engine/declaring/options.ts';
import { type Quick, quick } from '../../engine/declaring/quick.ts';
import type { Shape } from '../../engine/declaring/shape.ts';
import { BuiltInField } from '../../engine/field.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import { leaf, type Writer } from '../../engine/writing/writer.ts';
import { fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { notA } from '../../formats/json-value.ts';
import { isBlank } from '../../request/flat/leaf.ts';
import type { JsonSchema } from '../../validators/keywords.ts';

function toBoolean(value: unknown): boolean | undefined {
  const text = typeof value === 'object' ? '' : String(value);
  return /^(true|1|on|yes)$/i.test(text) || (/^(false|0|off|no)$/i.test(text) ? false : undefined);
}

const TRUTH: Shape = { fromText: (text) => toBoolean(text.trim()) ?? text };

/** SQLite and MySQL give 0 and 1. */
const TRUTH_WRITER = /* @__PURE__ */ leaf({ type: 'boolean' }, (value) => {
  const truth = typeof value === 'boolean' ? value : toBoolean(value);
  if (truth === undefined) throw notA('a boolean', value);
  return truth;
});

/** The base of the two boolean fields. */
export class TruthField<T, Options> extends BuiltInField<T | boolean, Options, T> {
  /** @internal */
  override readonly '~holds': Writer = TRUTH_WRITER;
  /** @internal */
  override $shape: Shape = TRUTH;

  /** @internal */
  override $describe(_context: SchemaContext): JsonSchema {
    return { type: 'boolean' };
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<boolean | EmptyMark> {
    if (typeof value === 'boolean') return value;
    const strict = run.verbatim || (this.options.strict ?? run.strict);
    const truth = isStrict(this, run) ? undefined : toBoolean(value);
    return truth ?? (strict ? fail(messages.wrongType, { type: 'boolean' }) : EMPTY);
  }

  /** @internal */
  override $quick(): Quick {
    return quick('boolean');
  }
}

/**
 * `true`, `1`, `'1'`, `'true'`, `'on'` or `'yes'`, and their opposites. Anything else is `invalid` in an HTML form or a query,
 * or with `strict`, and otherwise counts as no value.
 * Codes: `required`, `invalid`.
 */
export class BooleanField<const Options extends Readonly<FieldOptions<boolean>> = NoOptions> extends TruthField<
  boolean,
  Options
> {
  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<boolean | EmptyMark> {
    const truth = super.$parse(value, run);
    if (typeof truth === 'boolean' || !run.fromText) return truth;
    return isBlank(value) ? EMPTY : fail(messages.notTruth);
  }
}

/** Like `BooleanField`, but no value, or an unknown one, is `null` and never `required`. */
export class NullBooleanField<
  const Options extends Readonly<FieldOptions<boolean | null>> = NoOptions,
> extends TruthField<boolean | null, Omit<Options, 'nullable'> & { readonly nullable: true }> {
  constructor(options?: Only<Options, FieldOptions<boolean | null>>) {
    // A required one is always in the cleaned data, as null if it was not sent.
    super({ default: options?.required === false ? undefined : null, ...options, nullable: true, allowEmpty: true });
  }
}
