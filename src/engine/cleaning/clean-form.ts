// One form from start to end: `startRun`, `cleanBody`, `afterFields`, `endRun`. A step waits only if it meets a promise.

import { FormDefinitionError } from '../../errors/definition-error.ts';
import { BODY, Failure, fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { type Dict, isDict, isObject } from '../../objects.ts';
import { isEmbeddedJson } from '../../request/flat/leaf.ts';
import { Refusal } from '../../request/refusal.ts';
import type { FormOptions } from '../declaring/options.ts';
import type { Plan } from '../declaring/plan.ts';
import { recipeOf } from '../declaring/recipe.ts';
import { cleanFields, enterHook } from './clean-fields.ts';
import { cleanOrDefault } from './clean-value.ts';
import { readFormData } from './input.ts';
import { hooksOfInstance } from './instance-hooks.ts';
import { withoutEnvelope } from './payload.ts';
import type { NestedOptions, Run } from './run.ts';
import { addFailure, refuse, sortErrors } from './run-errors.ts';
import { weightOfPlaces } from './weight.ts';

/** The run of a form. A caller that has just constructed the form passes the options that it gave the constructor. */
export function runOf(form: { readonly $run: Run }, given?: FormOptions): Run {
  const run = form.$run;
  // Some mixin libraries make an instance of each parent class, and copy its run to the real one.
  if (run.form !== form && run.form?.constructor !== form.constructor) run.form = form;
  if (given && given !== run.options) run.keepOptions(given);
  return run;
}

/** Validates a form instance: its fields, then `clean()`. If that meets a promise, it goes on as `run.pending`. */
export function startRun(run: Run): void {
  run.hooks = hooksOfInstance(run);
  run.phase = 'running';
  try {
    const fields = readFormData(run)?.then(() => prepareAndClean(run)) ?? prepareAndClean(run);
    const rest = fields ? fields.then(() => afterFields(run)) : afterFields(run);
    if (rest) keepPending(run, rest as Promise<unknown>);
  } catch (error) {
    // A bug in a hook must not leave a form that looks valid.
    run.phase = 'new';
    run.cleaned = undefined;
    run.failure = undefined;
    throw error;
  }
}

function keepPending(run: Run, rest: Promise<unknown>): void {
  run.pending = run.parent ? rest : rest.finally(() => run.visit.uploads?.settle(run));
  // A hook that rejects has not reset the phase. This also handles the rejection when `isValid()` began the run.
  run.pending.catch(() => {
    run.phase = 'running';
  });
}

function prepareAndClean(run: Run): Promise<void> | undefined {
  if (run.phase === 'done') return undefined;
  return run.plan.definition.database?.beforeFields?.(run)?.then(() => cleanBody(run)) ?? cleanBody(run);
}

/** Cleans `run.data` into `run.cleaned`: with the form's fields, or with the one field that takes its whole body. */
function cleanBody(run: Run): Promise<void> | undefined {
  const { definition, envelope, compiled, hooks } = run.plan;
  if (definition.body) return keepOutcome(run, cleanOrDefault(recipeOf(definition.body), run.data, run));
  const data = envelope !== undefined && isDict(run.data) ? openEnvelope(run, run.data) : run.data;
  if (!isDict(data)) return keepOutcome(run, fail(data === undefined ? messages.required : messages.notDict));
  run.cleaned = run.merges ? { ...run.options.$kept } : {};
  // Generated code knows only the hooks of the class, and starts from no data.
  return compiled && run.hooks === hooks && !run.merges ? compiled(run, data) : cleanFields(run, data, 0);
}

/** Gives what stands in the envelope. An unknown key beside the envelope is reported under `$body`. */
function openEnvelope(run: Run, data: Dict): unknown {
  const { envelope, rejectsUnknown } = run.plan;
  for (const key of rejectsUnknown ? Object.keys(data) : []) {
    if (key !== envelope) addFailure(run, fail(messages.unknownField, undefined, [BODY, key]));
  }
  const content = withoutEnvelope(run.plan, data);
  if (run.textual && isEmbeddedJson(content)) run.embedded = true;
  // A query cannot spell an empty object.
  return content === undefined && run.options.source === 'query' ? {} : content;
}

function keepOutcome(run: Run, outcome: Outcome): Promise<void> | undefined {
  if (outcome instanceof Promise) return outcome.then((settled) => keepOutcome(run, settled));
  if (outcome instanceof Failure) addFailure(run, outcome);
  else run.cleaned = outcome as Dict;
  return undefined;
}

function afterFields(run: Run): Outcome<void> {
  // A refused request has ended the run already.
  if (run.phase === 'done') return undefined;
  if (!run.parent && run.budget?.isOverweight) return refuse(run, new Refusal(413, messages.tooHeavy));
  const callsClean = !run.failure && run.hooks.has('clean');
  return callsClean ? afterCleanHook(run, enterHook(run, 'clean', undefined)) : checkAndEnd(run);
}

function afterCleanHook(run: Run, result: Outcome): Outcome<void> {
  if (result instanceof Promise) return result.then((settled) => afterCleanHook(run, settled));
  run.phase = 'running';
  if (result !== undefined) {
    const { kind, plan } = run.plan.shape;
    const isContainer = plan || kind === 'list' || kind === 'object';
    if ((isContainer && !isObject(result) && result !== run.cleaned) || result instanceof Error)
      throw new FormDefinitionError(`${run.plan.form.name}.clean() must return the data, or nothing.`);
    keepOutcome(run, result);
  }
  return checkAndEnd(run);
}

function checkAndEnd(run: Run): Outcome<void> {
  return endRun(run, run.plan.definition.database?.afterClean?.(run));
}

function endRun(run: Run, failure: Outcome<undefined>): Outcome<void> {
  if (failure instanceof Promise) return failure.then((settled) => endRun(run, settled));
  if (failure) addFailure(run, failure);
  if (run.unsorted) sortErrors(run);
  run.phase = 'done';
}

/** Cleans an object inside another form's data. It gets an instance of its own, since hooks may be instance properties. */
export function runNestedForm(plan: Plan, data: Dict, parent: Run, options: NestedOptions): Outcome<Dict> {
  const run = runOf(new plan.form(data, options), options).nestIn(parent);
  if (run.budget) run.budget.weight += weightOfPlaces(plan.defaults);
  return outcomeOf(run);
}

/** The options of a form that is nested in `parent`. Its constructor and its properties can use them. */
export function nestedOptions(parent: Run, partial: boolean): NestedOptions {
  return { partial, extras: parent.root.options.extras, $parent: parent };
}

/** Validates a new run, and gives its cleaned data or its failure. */
export function outcomeOf(run: Run): Outcome<Dict> {
  startRun(run);
  return run.pending ? run.pending.then(() => resultOf(run)) : resultOf(run);
}

function resultOf(run: Run): Dict | Failure {
  return run.failure ?? (run.cleaned as Dict);
}
