import { FormDefinitionError } from '../errors/definition-error.ts';
import { after, Failure, fail, gather, isUnsettled, type Outcome } from '../errors/failure.ts';
import * as messages from '../errors/messages.ts';
import { attempt } from '../errors/validation-error.ts';
import { type Dict, getOwn } from '../objects.ts';
import { type Entry, type Plan, readEntry } from './plan.ts';
import { passes } from './quick.ts';
import { IN_HOOK, RUNNING, type Run } from './run.ts';

/** Cleans the fields from index `from` on, into `cleaned`. It stays synchronous until something returns a promise. */
export function cleanFields(
  plan: Plan,
  data: Dict,
  run: Run,
  partial: boolean,
  cleaned: Dict,
  from: number,
  earlier: Failure | undefined,
): Outcome {
  const { entries } = plan;
  let failure = earlier;
  if (plan.hooked) run.cleaned = cleaned;
  for (let index = from; index < entries.length; index++) {
    const entry = entries[index] as Entry;
    let value = entry.direct ? data[entry.key] : readEntry(entry, data);
    if (entry.hook || !passes(entry.quick, value)) {
      value = cleanEntry(entry, value, run, partial);
      if (value === undefined) continue;
      if (isUnsettled(value)) {
        if (value instanceof Promise) return resumeFields(plan, data, run, partial, cleaned, index, failure, value);
        failure = record(plan, run, failure, value, entry.name);
        if (run.isFull(failure)) break;
        continue;
      }
    }
    cleaned[entry.name] = value;
  }
  if (plan.rejectsUnknown) {
    for (const key of Object.keys(data)) {
      if (failure && run.isFull(failure)) break;
      if (!plan.byKey.has(key)) failure = record(plan, run, failure, fail(messages.unknownField), key);
    }
  }
  if (!failure) return cleaned;
  failure.passed = cleaned;
  return failure;
}

/** Goes on with `cleanFields` once the field at `index` has its outcome. */
export function resumeFields(
  plan: Plan,
  data: Dict,
  run: Run,
  partial: boolean,
  cleaned: Dict,
  index: number,
  earlier: Failure | undefined,
  outcome: Outcome,
): Outcome {
  return after(outcome, (value) => {
    const { name } = plan.entries[index] as Entry;
    let failure = earlier;
    if (value instanceof Failure) failure = record(plan, run, failure, value, name);
    else if (value !== undefined) cleaned[name] = value;
    const next = failure && run.isFull(failure) ? plan.entries.length : index + 1;
    return cleanFields(plan, data, run, partial, cleaned, next, failure);
  });
}

/** A form with hooks keeps its failures on its run, where the hooks see them and add their own. */
function record(plan: Plan, run: Run, sofar: Failure | undefined, failure: Failure, key: string): Failure {
  if (!plan.hooked) return gather(sofar, failure, key);
  run.failure = gather(run.failure, failure, key);
  return run.failure;
}

/** Runs one field and its hook. Undefined means that the field stays absent. */
export function cleanEntry(entry: Entry, sent: unknown, run: Run, partial: boolean): Outcome {
  if (sent === undefined && partial) return undefined;
  const { quick, hook } = entry;
  const scope = run.initial === undefined ? run : run.with({ initial: getOwn(run.initial, entry.name) });
  const outcome = hook && passes(quick, sent) ? sent : entry.clean(sent, scope);
  return hook ? applyHook(outcome, run, hook) : outcome;
}

function applyHook(outcome: Outcome, run: Run, hook: string): Outcome {
  if (outcome instanceof Promise) return outcome.then((settled) => applyHook(settled, run, hook));
  return outcome === undefined || outcome instanceof Failure ? outcome : callHook(run, hook, outcome);
}

/** Calls the hook of a field or, without a value, `clean()`. */
export function callHook(run: Run, name: string, value?: unknown): Outcome {
  const form = run.form as unknown as Record<string, (value: unknown) => unknown>;
  run.phase = IN_HOOK;
  return after(
    attempt(() => form[name]?.(value)),
    (result) => {
      run.phase = RUNNING;
      if (result !== undefined || value === undefined) return result;
      throw new FormDefinitionError(`${run.plan.form.name}.${name}() must return the cleaned value.`);
    },
  );
}
