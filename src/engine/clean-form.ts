import { ensure } from '../errors/definition-error.ts';
import { after, BODY, Failure, fail, gather, type Outcome } from '../errors/failure.ts';
import * as messages from '../errors/messages.ts';
import { type Dict, isDict } from '../objects.ts';
import { callHook } from './clean-fields.ts';
import type { FormOptions } from './options.ts';
import type { Plan } from './plan.ts';
import { DONE, NEW, RUNNING, Run } from './run.ts';

/** Validates a form instance: its fields, then `clean()`. If that meets a promise, it goes on as `run.pending`. */
export function startRun(run: Run): void {
  const { plan, data } = run;
  run.phase = RUNNING;
  try {
    let outcome: Outcome;
    if (plan.body !== plan) outcome = plan.definition.body?.$run(data, run);
    else if (isDict(data)) outcome = plan.cleanObject(data, run, run.options.partial === true);
    else outcome = fail(messages.notDict, undefined, [BODY]);
    const rest = outcome instanceof Promise ? outcome.then((settled) => finish(run, settled)) : finish(run, outcome);
    if (rest) {
      run.pending = rest;
      // A hook that rejects is over, though it never returned. And if `isValid()` started this, nothing else waits for it.
      rest.catch(() => {
        run.phase = RUNNING;
      });
    }
  } catch (error) {
    // A bug in a hook must not leave a form that looks valid.
    run.phase = NEW;
    run.failure = undefined;
    throw error;
  }
}

function finish(run: Run, outcome: Outcome): Promise<unknown> | undefined {
  if (outcome instanceof Failure) {
    run.failure = outcome;
    // What passed in a form set's failure is of one of its rows.
    run.cleaned = run.plan.body === run.plan ? outcome.passed : undefined;
  } else run.cleaned = outcome as Dict;
  if (run.plan.hooked) return runLastSteps(run) as Promise<unknown> | undefined;
  run.phase = DONE;
  return undefined;
}

function runLastSteps(run: Run): unknown {
  const { hasClean, definition, form } = run.plan;
  return after(hasClean && !run.failure ? callHook(run, 'clean') : undefined, (result) => {
    if (result instanceof Failure) addFailure(run, result);
    else if (result !== undefined) {
      ensure(result && typeof result === 'object', `${form.name}.clean() must return the data, or nothing.`);
      run.cleaned = result as Dict;
    }
    return after(definition.check?.(run), (checked) => {
      // Adding nothing still sorts what a field's hook has added ahead of its turn.
      if (run.failure || checked) addFailure(run, (checked as Failure | undefined) ?? new Failure([]));
      run.phase = DONE;
    });
  });
}

/** Adds errors from outside the fields' own cleaning, and keeps them all in declaration order. */
export function addFailure(run: Run, failure: Failure): void {
  const { byName, entries } = run.plan;
  const rank = ([key]: unknown[]): number => {
    const entry = byName.get(key);
    return entry ? entries.indexOf(entry) : typeof key === 'number' ? key : 2 ** 32;
  };
  run.failure = gather(run.failure, failure);
  for (const fault of run.failure.faults) if (fault.path.length === 0) fault.path = [BODY];
  run.failure.faults.sort((a, b) => rank(a.path) - rank(b.path));
  run.wordedErrors = undefined;
}

const WHOLE: FormOptions = {};
const PARTIAL: FormOptions = { partial: true };

/** Cleans an object inside another form's data. Only a form with hooks gets an instance. */
export function cleanNested(plan: Plan, data: Dict, parent: Run, partial: boolean): Outcome {
  if (plan.hooked) return outcomeOf(new plan.form(data, partial ? PARTIAL : WHOLE).$run.nestIn(parent));
  const shares = plan.strict === parent.strict && !plan.settings;
  return plan.cleanObject(data, shares ? parent : new Run(plan, data, WHOLE).nestIn(parent), partial);
}

/** Validates a new run, and gives its cleaned data or its failure. */
export function outcomeOf(run: Run): Outcome {
  startRun(run);
  return run.pending ? run.pending.then(() => run.failure ?? run.cleaned) : (run.failure ?? run.cleaned);
}
