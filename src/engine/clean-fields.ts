import { FormDefinitionError } from '../errors/definition-error.ts';
import { after, Failure, fail, gather, isUnsettled, type Outcome } from '../errors/failure.ts';
import * as messages from '../errors/messages.ts';
import { attempt } from '../errors/validation-error.ts';
import { type Dict, getOwn } from '../objects.ts';
import { cleanMember } from './clean-value.ts';
import { type Entry, readEntry } from './plan.ts';
import { passes } from './quick.ts';
import type { Run } from './run.ts';

/** Cleans the fields from index `from` on, into `run.cleaned` and `run.failure`. It stays synchronous while it can. */
export function cleanFields(run: Run, data: Dict, from = 0): Promise<void> | undefined {
  const { entries, rejectsUnknown } = run.plan;
  const hasHooks = run.hooks.size > 0;
  for (let index = from; index < entries.length; index++) {
    const entry = entries[index] as Entry;
    const sent = entry.direct ? data[entry.key] : readEntry(entry, data);
    const hooked = hasHooks && run.hooks.has(entry.hook);
    if (!hooked && passes(entry.recipe.quick, sent)) {
      (run.cleaned as Dict)[entry.name] = sent;
      continue;
    }
    const outcome = hooked ? cleanWithHook(entry, sent, run) : cleanEntry(entry, sent, run);
    if (outcome === undefined) continue;
    if (!isUnsettled(outcome)) (run.cleaned as Dict)[entry.name] = outcome;
    else if (outcome instanceof Promise) return resumeFields(run, data, index, outcome);
    else if (!record(run, entry.name, outcome)) return undefined;
  }
  if (rejectsUnknown) rejectUnknown(run, data);
  return undefined;
}

/** Goes on with `cleanFields` once the field at `index` has its outcome. */
export function resumeFields(run: Run, data: Dict, index: number, outcome: Outcome): Promise<void> | undefined {
  if (outcome instanceof Promise) return outcome.then((settled) => resumeFields(run, data, index, settled));
  const { name } = run.plan.entries[index] as Entry;
  return record(run, name, outcome) ? cleanFields(run, data, index + 1) : undefined;
}

/** Keeps a field's value or failure, and tells whether there is room for more errors. */
function record(run: Run, name: string, outcome: unknown): boolean {
  if (outcome instanceof Failure) {
    run.failure = gather(run.failure, outcome, name);
    return !run.isFull(run.failure);
  }
  if (outcome !== undefined) (run.cleaned as Dict)[name] = outcome;
  return true;
}

export function rejectUnknown(run: Run, data: Dict): void {
  for (const key of Object.keys(data)) {
    if (!run.plan.byKey.has(key) && !run.plan.ignoredKeys.has(key) && !record(run, key, fail(messages.unknownField)))
      return;
  }
}

/** Runs one field. Undefined means that it stays absent. */
export function cleanEntry({ name, recipe }: Entry, sent: unknown, run: Run): Outcome {
  if (sent === undefined && run.partial) return undefined;
  return cleanMember(recipe, sent, run.initial === undefined ? run : run.with({ initial: getOwn(run.initial, name) }));
}

/** Runs one field and then its hook. */
export function cleanWithHook(entry: Entry, sent: unknown, run: Run): Outcome {
  const outcome = passes(entry.recipe.quick, sent) ? sent : cleanEntry(entry, sent, run);
  return outcome instanceof Promise ? applyHookLater(entry, outcome, run) : applyHook(entry, outcome, run);
}

async function applyHookLater(entry: Entry, outcome: Promise<unknown>, run: Run): Promise<unknown> {
  return applyHook(entry, await outcome, run);
}

/** The hook finds its value in `cleanedData` too, as Django's do. */
function applyHook({ name, hook }: Entry, value: unknown, run: Run): Outcome {
  if (value === undefined || value instanceof Failure) return value;
  (run.cleaned as Dict)[name] = value;
  return callHook(run, hook, value, (result) => {
    if (result === undefined)
      throw new FormDefinitionError(`${run.plan.form.name}.${hook}() must return the cleaned value.`);
    if (result instanceof Failure) delete run.cleaned?.[name];
    return result;
  });
}

/** Calls the hook of a field or, without a value, `clean()`, and goes on with what it gives or throws. */
export function callHook<T>(run: Run, name: string, value: unknown, next: (result: unknown) => Outcome<T>): Outcome<T> {
  const form = run.form as Record<string, (value: unknown) => unknown>;
  run.phase = 'inHook';
  return after(
    attempt(() => form[name]?.(value)),
    (result) => {
      run.phase = 'running';
      return next(result);
    },
  );
}
