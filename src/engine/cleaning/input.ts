// How a run gets its data from a request, a `FormData` or a `URLSearchParams`.

import { isEmptyDict } from '../../objects.ts';
import { Budget } from '../../request/budget.ts';
import type { Parsed } from '../../request/parsers.ts';
import { readEntries } from '../../request/read-entries.ts';
import { Refusal } from '../../request/refusal.ts';
import { nestingOf } from '../declaring/shape.ts';
import type { Run } from './run.ts';
import { refuse } from './run-errors.ts';

/** Gives a run the data that has been read for it, or ends it with the refusal. */
export function setInput(run: Run, read: Parsed | Refusal | undefined): void {
  if (read instanceof Refusal) {
    run.data = {};
    refuse(run, read);
  } else if (read) {
    // Flat keys cannot spell an empty list.
    run.data = read.textual && run.plan.shape.kind === 'list' && isEmptyDict(read.data) ? undefined : read.data;
    run.textual = read.textual;
    run.visit.isMergePatch = run.partial && read.type === 'application/merge-patch+json';
    run.merges = run.visit.isMergePatch && run.initial !== undefined;
  } else if (run.plan.definition.body) run.data = undefined;
}

/** If a run's data is a `FormData` or a `URLSearchParams`, reads it as the same flat body would be. */
export function readFormData(run: Run): Promise<void> | undefined {
  const { data } = run;
  if (run.parent || !(data instanceof FormData || data instanceof URLSearchParams)) return undefined;
  const read = readEntries(data, nestingOf(run.plan.shape), () => {
    run.budget = new Budget(run.settings);
    return run.budget;
  });
  if (read instanceof Promise) return read.then((settled) => setInput(run, settled));
  setInput(run, read);
  return undefined;
}
