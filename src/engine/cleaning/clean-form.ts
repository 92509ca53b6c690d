import { FormDefinitionError } from '../../errors/definition-error.ts';
import { BODY, Failure, fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { type Dict, isDict, isObject } from '../../objects.ts';
import { isEmbeddedJson } from '../../request/flat/leaf.ts';
import { Refusal } from '../../request/refusal.ts';
import { hooksOfInstance } from '../declaring/hooks.ts';
import type { FormOptions } from '../declaring/options.ts';
import type { Plan } from '../declaring/plan.ts';
import { contentOf } from '../declaring/plan.ts';
import { recipeOf } from '../declaring/recipe.ts';
import { cleanFields, enterHook } from './clean-fields.ts';
import { cleanMember } from './clean-value.ts';
import { adoptEntries } from './input.ts';
import type { NestedOptions, Run } from './run.ts';
import { addFailure, refuse, sortErrors } from './run-errors.ts';

/** The run of a form. Whoever has just made the form passes the options that its constructor was given. */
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
    const fields = cleanBody(run);
    const rest = fields ? fields.then(() => finish(run)) : finish(run);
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
  // A hook that rejects is over, though it never returned. And if `isValid()` started this, nothing else waits for it.
  run.pending.catch(() => {
    run.phase = 'running';
  });
}

function cleanDict(run: Run, data: Dict): Promise<void> | undefined {
  const { cleanObject, hooks } = run.plan;
  run.cleaned = run.merges ? { ...run.options.$kept } : {};
  // Generated code knows only the hooks of the class, and starts from no data.
  return cleanObject && run.hooks === hooks && !run.merges ? cleanObject(run, data) : cleanFields(run, data, 0);
}

/** Takes the steps that come before the fields: a flat body is read, which may refuse it, and a database is asked. */
function cleanBody(run: Run): Promise<void> | undefined {
  const read = run.parent || run.data?.constructor === Object ? undefined : adoptEntries(run);
  return read ? read.then(() => cleanRead(run)) : cleanRead(run);
}

function cleanRead(run: Run): Promise<void> | undefined {
  if (run.phase === 'done') return undefined;
  return run.plan.definition.prepare?.(run)?.then(() => cleanContent(run)) ?? cleanContent(run);
}

function cleanContent(run: Run): Promise<void> | undefined {
  const { plan } = run;
  if (plan.definition.body) return keepOutcome(run, cleanMember(recipeOf(plan.definition.body), run.data, run));
  const data = plan.envelope !== undefined && isDict(run.data) ? openEnvelope(run, run.data) : run.data;
  if (isDict(data)) return cleanDict(run, data);
  return keepOutcome(run, fail(data === undefined ? messages.required : messages.notDict));
}

/** Gives what stands in the envelope. A key beside it is no field's, so its path goes through `$body`. */
function openEnvelope(run: Run, data: Dict): unknown {
  const { envelope, rejectsUnknown } = run.plan;
  for (const key of rejectsUnknown ? Object.keys(data) : []) {
    if (key !== envelope) addFailure(run, fail(messages.unknownField, undefined, [BODY, key]));
  }
  const content = contentOf(run.plan, data);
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

function finish(run: Run): Outcome<void> {
  // The data may have been refused.
  if (run.phase === 'done') return undefined;
  if (!run.parent && run.budget?.isOverweight) return refuse(run, new Refusal(413, messages.tooHeavy));
  const callsClean = !run.failure && run.hooks.has('clean');
  return callsClean ? leaveClean(run, enterHook(run, 'clean', undefined)) : end(run, run.plan.definition.check?.(run));
}

function leaveClean(run: Run, result: Outcome): Outcome<void> {
  if (result instanceof Promise) return result.then((settled) => leaveClean(run, settled));
  run.phase = 'running';
  if (result !== undefined) {
    const { kind, plan } = run.plan.shape;
    const isContainer = plan || kind === 'list' || kind === 'object';
    if ((isContainer && !isObject(result) && result !== run.cleaned) || result instanceof Error)
      throw new FormDefinitionError(`${run.plan.form.name}.clean() must return the data, or nothing.`);
    keepOutcome(run, result);
  }
  return end(run, run.plan.definition.check?.(run));
}

function end(run: Run, failure: Outcome<undefined>): Outcome<void> {
  if (failure instanceof Promise) return failure.then((settled) => end(run, settled));
  if (failure) addFailure(run, failure);
  if (run.unsorted) sortErrors(run);
  run.phase = 'done';
}

/** Cleans an object inside another form's data. It gets an instance of its own, as only that can show all its hooks. */
export function cleanNested(plan: Plan, data: Dict, parent: Run, options: NestedOptions): Outcome<Dict> {
  const run = runOf(new plan.form(data, options), options).nestIn(parent);
  if (run.budget) run.budget.weight += plan.weight;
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
