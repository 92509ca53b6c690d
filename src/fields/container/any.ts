import { EMPTY } from '../../engine/cleaning/clean-value.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import { isStrict } from '../../engine/cleaning/strict.ts';
import { refusesEmpty } from '../../engine/declaring/field-options.ts';
import type { EmptyValue, FieldOptions } from '../../engine/declaring/field-types.ts';
import type { NoOptions } from '../../engine/declaring/options.ts';
import { BuiltInField } from '../../engine/field.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import type { Outcome } from '../../errors/failure.ts';
import { toPlainData } from '../../formats/long-number.ts';
import { type Dict, isEmptyData } from '../../objects.ts';
import { Budget } from '../../request/budget.ts';
import { parseJson } from '../../request/json/parse.ts';
import { Refusal } from '../../request/refusal.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { mergeJson } from '../merge/json-patch.ts';

/** Any value, as it was parsed. Codes: `required` (for `null`, `''`, `[]` and `{}`), `unsafe_integer`. */
export class AnyField<const Options extends Readonly<FieldOptions> = NoOptions> extends BuiltInField<
  unknown,
  Options,
  unknown,
  EmptyValue
> {
  /** @internal */
  override readonly $takesNull: boolean = true;

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    if (context.side === 'cleaned' || context.verbatim) return {};
    const refused = [...(this.options.nullable ? [] : [null]), ...(refusesEmpty(this, context) ? ['', [], {}] : [])];
    return this.required && refused.length > 0 ? { not: { enum: refused } } : {};
  }

  /** @internal */
  override $isEmpty(value: unknown): boolean {
    return isEmptyData(value ?? '');
  }

  /** @internal */
  override $merge(patch: Dict, run: Run): unknown {
    return mergeJson(patch, run);
  }

  /** @internal */
  override $empty(sent: unknown): unknown {
    return sent ?? null;
  }
}

/** Any value; text is parsed as JSON, unless the field is `strict`. Codes: `required`, `invalid`, `unsafe_integer`. */
export class JSONField<const Options extends Readonly<FieldOptions> = NoOptions> extends AnyField<Options> {
  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<unknown> {
    if (typeof value !== 'string' || isStrict(this, run)) return super.$parse(value, run);
    // All JSON texts of a request share one budget. Otherwise, each of them could use up the whole limit.
    const budget = run.budget ?? new Budget(run.settings);
    let parsed: unknown;
    try {
      parsed = parseJson(value, budget);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      for (const fault of error.failure.faults) fault.code = 'invalid';
      return error.failure;
    }
    if (this.$isEmpty(parsed) && (parsed === null || refusesEmpty(this, run))) return EMPTY;
    return budget.hasLongNumbers ? toPlainData(parsed) : parsed;
  }

  /** @internal */
  override $empty(sent: unknown): unknown {
    return sent || null;
  }
}
