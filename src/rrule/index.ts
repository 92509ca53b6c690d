import type { Run } from '../engine/cleaning/run.ts';
import type { FieldOptions } from '../engine/declaring/field-types.ts';
import type { NoOptions } from '../engine/declaring/options.ts';
import { BuiltInField } from '../engine/field.ts';
import type { SchemaContext } from '../engine/writing/json-schema.ts';
import { type Holds, holding, leaf } from '../engine/writing/writer.ts';
import { Failure, fail, type Outcome } from '../errors/failure.ts';
import * as messages from '../errors/messages.ts';
import { zoneNamed } from '../fields/time/moment.ts';
import { writeText } from '../formats/json-value.ts';
import type { JsonSchema } from '../validators/keywords.ts';
import { readLines } from './lines.ts';
import { Recurrence } from './recurrence.ts';

export type { Recurrence };

// The memory that a rule's lists take, beyond what any instance counts for against a request's limits.
const MORE_BYTES_A_RULE = 180;
const BYTES_A_CHARACTER = 8;

const RULE = leaf({ type: 'string' }, (value) => (value instanceof Recurrence ? value.toString() : writeText(value)));

/**
 * An RFC 5545 recurrence rule, bare or with DTSTART, RRULE, RDATE and EXDATE lines. Codes: `required`, `not_rrule`.
 *
 * @example
 * new RRuleField().clean('DTSTART:20240308T090000Z\nRRULE:FREQ=DAILY;COUNT=3').all();
 */
export class RRuleField<
  const Options extends Readonly<FieldOptions<Recurrence, string>> = NoOptions,
> extends BuiltInField<Recurrence, Options, string> {
  override readonly '~holds': Holds<'text', Recurrence> = holding(RULE);

  /** @internal */
  override $describe(_context: SchemaContext): JsonSchema {
    return { type: 'string', minLength: 1, description: 'An RFC 5545 recurrence rule, such as FREQ=WEEKLY;BYDAY=MO.' };
  }

  /** @internal */
  override $isEmpty(value: unknown, run: Run): boolean {
    return !(value instanceof Recurrence) && super.$isEmpty(value, run);
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<Recurrence> {
    if (value instanceof Recurrence) return value;
    if (typeof value !== 'string') return fail(messages.missingRulePart, { part: 'RRULE' });
    if (run.budget) run.budget.weight += MORE_BYTES_A_RULE + value.length * BYTES_A_CHARACTER;
    const lines = readLines(value);
    return lines instanceof Failure ? lines : new Recurrence(lines, zoneNamed(run.settings.timeZone), Date.now());
  }
}
