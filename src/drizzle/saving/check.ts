import { sharedState } from '../../engine/cleaning/once.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import { addFailure } from '../../engine/cleaning/run-errors.ts';
import type { FormOptions } from '../../engine/declaring/options.ts';
import { Failure, type Outcome } from '../../errors/failure.ts';
import { relationOf } from '../../fields/choice/relation.ts';
import { bindingOf, columnFor } from '../binding.ts';
import { checkColumnValue } from '../columns/column-rules.ts';
import { asFileColumn } from '../columns/file-columns.ts';
import { columnOf } from '../model.ts';
import { askTogether } from '../sql/together.ts';
import { type Claim, claimsOf, faultOf, findTaken, type Seen } from './unique.ts';
import { type Write, withDescendants } from './write.ts';

/** The unique checks of one form. */
interface Question {
  readonly claims: Claim[];
  readonly deleted: Write[];
}

/** Checks the unique constraints of what a form would save. It asks the database only if there is something to ask. */
export function checkUnique(run: Run, roots: Write[]): Outcome<undefined> {
  if (run.failure && run.isFull(run.failure)) return undefined;
  const failed = new Set(run.failure?.faults.map((fault) => fault.path[0]));
  const none = new Set();
  const writes = withDescendants(roots);
  const claims = writes.flatMap((write) => claimsOf(write, write.path.length === 0 ? failed : none));
  if (claims.length === 0) return undefined;
  const seen = sharedState(run, checkUnique, (): Seen => new Map());
  const question: Question = { claims, deleted: writes.filter((write) => write.action === 'delete') };
  return askTogether(run, seen, question, (all) =>
    findTaken(
      run.extras,
      all.flatMap((each) => each.claims),
      all.flatMap((each) => each.deleted),
      seen,
    ),
  ).then((taken) => failureOf(claims.filter((claim) => taken.has(claim))));
}

export function failureOf(taken: Claim[]): Failure | undefined {
  return taken.length > 0 ? new Failure(taken.map(({ write, keys }) => faultOf(write, keys))) : undefined;
}

/** Holds the values of the fields that the program has declared to the rules of their columns. */
export function checkColumns(run: Run): void {
  const { model, generated } = bindingOf(run.plan.definition);
  for (const { name, field } of run.plan.entries) {
    const value = run.cleaned?.[name];
    const key = value === undefined || generated.has(field) ? undefined : columnFor(model, name, field);
    if (!key || (relationOf(field) && value !== null) || isFilledInLater(run, key, value)) continue;
    const column = columnOf(model, key);
    for (const fault of checkColumnValue(asFileColumn(value, field, column), column)?.faults ?? []) {
      const message = field.options.errorMessages?.[fault.code] ?? fault.message;
      addFailure(run, new Failure([{ ...fault, message, path: [name, ...fault.path] }]));
    }
  }
}

/** In a set, an empty key stands for a new row. */
function isFilledInLater(run: Run, key: string, value: unknown): boolean {
  return value === null && (run.options as RowOptions).rowKey === key;
}

/** The options of a row's form. Its unique constraints are checked with those of the whole set. */
export interface RowOptions extends FormOptions {
  readonly inSet?: true;
  readonly rowKey?: string | undefined;
}
