// The one seam between the engine and a database. `drizzle/` fills it in, and the engine knows no more of tables.

import type { Outcome } from '../../errors/failure.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import type { Run } from '../cleaning/run.ts';
import type { Member } from '../writing/members.ts';
import type { Plan } from './plan.ts';

export interface DatabaseHooks {
  /** Gives the column values, such as a tenant's id, of every row that this form or one inside it may read or write. */
  readonly scope?: ((extras: never) => object) | undefined;
  /** Runs before the fields are cleaned. */
  readonly beforeFields?: (run: Run) => Promise<void> | undefined;
  /** Sees a `disabled` field's outcome before the field's hook. For a pending outcome, it gives a promise to use instead. */
  readonly afterDisabledField?: (run: Run, name: string, outcome: Outcome) => Promise<unknown> | undefined;
  /** Runs after `clean()`, and checks the data against the database. */
  readonly afterClean?: (run: Run) => Outcome<undefined>;
  /** Adds a column's rules to the schema of what a client sends for a field. */
  readonly narrowSchema?: (plan: Plan, name: string, schema: JsonSchema) => JsonSchema;
  /** Changes how a response reads a field, where a row differs from cleaned data. */
  readonly describeMember?: (member: Member, verbatim: boolean) => Member;
}

/** Whether `drizzle/` may start an optional query. Under a plain `isValid()`, nothing would wait for the answer. */
export function mayQuery(run: Run): boolean {
  return run.visit.isAwaited === true;
}
