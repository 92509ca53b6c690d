// The errors of a run: adding to them from outside the cleaning loop, and reading them.
import { BODY, copyOf, Failure, type Fault, type FormError, gather, toFormError } from '../../errors/failure.ts';
import type { Refusal } from '../../request/refusal.ts';
import type { Run } from './run.ts';

/** Adds errors from a hook or from the program. One without a path is about the form as a whole. */
export function addFailure(run: Run, failure: Failure): void {
  for (const fault of failure.faults) if (fault.path.length === 0) fault.path = [BODY];
  run.failure = gather(run.failure, failure);
  run.unsorted = true;
  run.wordedErrors = undefined;
  // Surplus errors are dropped only once they have doubled, which keeps the average cost of adding one constant.
  const kept = run.root.settings.maxErrors + 1;
  if (run.failure.faults.length > 2 * (kept + run.plan.entries.length)) dropSurplus(run, run.failure.faults, kept);
}

/** Beyond the first `kept`, each field keeps one error, so that `partialData` still leaves it out. */
function dropSurplus(run: Run, faults: Fault[], kept: number): void {
  sortErrors(run);
  const isFirstOfField = ({ path: [name] }: Fault, index: number): boolean =>
    run.plan.byName.has(name) && faults[index - 1]?.path[0] !== name;
  run.failure = new Failure(faults.filter((fault, index) => index < kept || isFirstOfField(fault, index)));
}

/** Puts the errors in declaration order, or in that of a form set's rows. */
export function sortErrors({ plan, failure }: Run): void {
  const places = new Map<unknown, number>(plan.entries.map(({ name }, index) => [name, index]));
  const rank = ({ path: [key] }: Fault): number =>
    places.get(key) ?? (typeof key === 'number' ? key : Number.MAX_SAFE_INTEGER);
  failure?.faults.sort((a, b) => rank(a) - rank(b));
}

/** The errors so far, in the request's language. */
export function errorsOf(run: Run): FormError[] {
  if (!run.failure) return [];
  if (run.wordedErrors) return run.wordedErrors;
  if (run.unsorted) sortErrors(run);
  const { language, settings } = run;
  // A nested form's faults are copied, because its parent has yet to extend their paths.
  const { faults } = run.parent ? copyOf(run.failure.faults) : run.failure;
  const errors = faults.slice(0, settings.maxErrors).map((fault) => toFormError(fault, language));
  if (run.phase === 'done') run.wordedErrors = errors;
  return errors;
}

/** Ends a run with the refusal of its request, in place of any other error. */
export function refuse(run: Run, refusal: Refusal): void {
  run.visit.refusal = refusal;
  run.failure = gather(undefined, refusal.failure, BODY);
  run.cleaned = undefined;
  run.phase = 'done';
}
