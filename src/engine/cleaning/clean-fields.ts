// The loop over a form's fields: read each from the data, clean it, call its hook, and keep its value or failure.

import { FormDefinitionError } from '../../errors/definition-error.ts';
import { Failure, fail, gather, isUnsettled, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { attempt } from '../../errors/validation-error.ts';
import { type Dict, getOwn } from '../../objects.ts';
import type { Entry } from '../declaring/plan.ts';
import { passes } from '../declaring/quick.ts';
import { cleanOrDefault } from './clean-value.ts';
import { readEntry, readKey } from './payload.ts';
import type { Run } from './run.ts';

/**
 * Cleans the fields from index `from` on, into `run.cleaned` and `run.failure`. It stays synchronous while it can.
 * Do not give `from` a default value: JavaScriptCore would then stop treating the index as an integer, which is slower.
 */
export function cleanFields(run: Run, data: Dict, from: number): Promise<void> | undefined {
  const { entries, rejectsUnknown } = run.plan;
  for (let index = from; index < entries.length; index++) {
    const entry = entries[index] as Entry;
    const sent = entry.direct ? data[entry.key] : readEntry(entry, data);
    const hooked = run.hooks.has(entry.hook);
    if (!hooked && passes(entry.recipe.quick, sent)) {
      (run.cleaned as Dict)[entry.name] = sent;
      continue;
    }
    const outcome = hooked ? cleanOneFieldWithHook(entry, sent, run) : cleanOneField(entry, sent, run);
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
    if (!run.plan.knownKeys.has(key) && !record(run, key, fail(messages.unknownField))) return;
  }
}

/** Cleans a field of a form, given its initial value. Undefined means that it stays absent, as under `partial`. */
export function cleanOneField({ name, recipe }: Entry, sent: unknown, run: Run): Outcome {
  if (sent === undefined && (run.partial || getOwn(run.options.$kept, name) !== undefined)) return undefined;
  if (run.initial === undefined) return cleanOrDefault(recipe, sent, run);
  const merges = run.merges && sent !== undefined && !recipe.disabled;
  // A patch applied to nothing would drop the rest of the stored value, so `instance` and getters are searched too.
  const initial = merges
    ? (readKey(run.initial, name) ?? readKey(run.options.instance, name))
    : getOwn(run.initial, name);
  const outcome = cleanOrDefault(recipe, sent, run.with({ initial, merges }));
  return (recipe.disabled && run.plan.definition.database?.afterDisabledField?.(run, name, outcome)) || outcome;
}

/** Runs one field and then its hook. */
export function cleanOneFieldWithHook(entry: Entry, sent: unknown, run: Run): Outcome {
  return applyHook(entry, passes(entry.recipe.quick, sent) ? sent : cleanOneField(entry, sent, run), run);
}

/** Calls a field's hook with its value, which the hook can also read from `cleanedData`, as in Django. */
function applyHook(entry: Entry, outcome: Outcome, run: Run): Outcome {
  if (outcome instanceof Promise) return outcome.then((settled) => applyHook(entry, settled, run));
  if (outcome === undefined || outcome instanceof Failure) return outcome;
  (run.cleaned as Dict)[entry.name] = outcome;
  return leaveHook(entry, enterHook(run, entry.hook, outcome), run);
}

function leaveHook(entry: Entry, result: Outcome, run: Run): Outcome {
  if (result instanceof Promise) return result.then((settled) => leaveHook(entry, settled, run));
  run.phase = 'running';
  if (result === undefined)
    throw new FormDefinitionError(`${run.plan.form.name}.${entry.hook}() must return the cleaned value.`);
  if (result instanceof Failure) delete run.cleaned?.[entry.name];
  return result;
}

/** Calls a field's hook, or `clean()`. The caller sets `run.phase` back once the hook has finished. */
export function enterHook(run: Run, name: string, value: unknown): Outcome {
  run.phase = 'inHook';
  return attempt(() => (run.form as Record<string, (value: unknown) => unknown>)[name]?.(value));
}
