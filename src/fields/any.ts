import type { Outcome } from '../errors/failure.ts';
import type { Run } from '../form/run.ts';
import type { NoOptions } from '../form/types.ts';
import { isEmptyDict } from '../objects.ts';
import { Budget } from '../request/budget.ts';
import { parseJson } from '../request/json.ts';
import { toPlainData } from '../request/long-number.ts';
import { Refusal } from '../request/refusal.ts';
import type { JsonSchema, SchemaContext } from '../schema/json-schema.ts';
import { BuiltInField } from './field.ts';
import { EMPTY } from './steps.ts';
import type { FieldOptions } from './types.ts';

/** Any value, as it was parsed. Codes: `required` (for `null`, `''`, `[]` and `{}`), `unsafe_integer`. */
export class AnyField<const Options extends Readonly<FieldOptions> = NoOptions> extends BuiltInField<unknown, Options> {
  override jsonSchema(_context: SchemaContext): JsonSchema {
    const refused = [...(this.options.nullable ? [] : [null]), ...(this.$refusesEmpty ? ['', [], {}] : [])];
    return this.required && refused.length > 0 ? { not: { enum: refused } } : {};
  }

  /** @internal */
  override $isEmpty(value: unknown): boolean {
    return (value ?? '') === '' || (Array.isArray(value) ? value.length === 0 : isEmptyDict(value));
  }

  /** @internal */
  override $empty(sent: unknown): unknown {
    return sent ?? null;
  }
}

/** Any value; text is parsed as JSON, unless the field is `strict`. Codes: `required`, `invalid`, `unsafe_integer`. */
export class JSONField<const Options extends Readonly<FieldOptions> = NoOptions> extends AnyField<Options> {
  /** @internal */
  override $parse(value: unknown, run: Run): Outcome {
    if (typeof value !== 'string' || this.$isStrict(run)) return super.$parse(value, run);
    // The texts of one request share its budget, or many of them could each spend all of it.
    const budget = run.request ? run.budget : new Budget(run.settings);
    let parsed: unknown;
    try {
      parsed = parseJson(value, budget);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      for (const fault of error.failure.faults) fault.code = 'invalid';
      return error.failure;
    }
    if (this.$isEmpty(parsed) && (parsed === null || this.$refusesEmpty)) return EMPTY;
    return budget.hasLongNumbers ? toPlainData(parsed) : parsed;
  }

  /** @internal */
  override $empty(sent: unknown): unknown {
    return sent || null;
  }
}
