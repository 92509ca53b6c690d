// One value through one field: is it empty, parse it, run the rules, convert it. Nothing here throws for an invalid value.

import { after, Failure, fail, type Outcome, onValue } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { attempt } from '../../errors/validation-error.ts';
import { copyData, getOwn, isDict } from '../../objects.ts';
import { isBlank, isEmbeddedJson } from '../../request/flat/leaf.ts';
import { initialOf, isEmptyOf, refusesEmpty, takesNull } from '../declaring/field-options.ts';
import { type Recipe, recipeOf } from '../declaring/recipe.ts';
import type { Field } from '../field.ts';
import { type Call, callOverride } from './overrides.ts';
import { runRules } from './rules.ts';
import type { Run } from './run.ts';
import { weigh } from './weight.ts';

/** Returned by `$parse` for a value that turns out to be empty, such as text of spaces alone. */
export const EMPTY: unique symbol = Symbol();
export type EmptyMark = typeof EMPTY;

/** Cleans a value that was sent, and counts the result against the request's limits. Containers call this for their items. */
export function cleanValue(field: Field, sent: unknown, outer: Run): Outcome {
  const run = outer.textual && isEmbeddedJson(sent) ? outer.with({ embedded: true }) : outer;
  const value = run.merges && isDict(sent) ? field.$merge(sent, run) : sent;
  return weigh(takeStepsOrOverride(recipeOf(field), value, run), value, run);
}

/** `cleanValue` for a place that may have no value, or is `disabled`. Undefined means that it stays absent. */
export function cleanOrDefault(recipe: Recipe, sent: unknown, run: Run): Outcome {
  const { field, disabled } = recipe;
  const hasDefault = recipe.default !== undefined;
  const value = disabled ? disabledValue(recipe, run) : sent;
  if (value === undefined && hasDefault) return weigh(takeDefault(recipe, run, takeStepsOrOverride), undefined, run);
  if (value === undefined && !recipe.required) return undefined;
  const outcome = cleanValue(field, value, run);
  const isBlankInput = hasDefault && !disabled && run.fromText && isBlank(sent) && !isEmbeddedJson(sent);
  return isBlankInput ? defaultIfRequired(recipe, outcome, run) : outcome;
}

/** What `Field.clean` does. An override of that method may be the caller, so it is not called again. */
export function cleanWithoutOverride(field: Field, value: unknown, run: Run): Outcome {
  const recipe = recipeOf(field);
  if (value === undefined && recipe.default !== undefined) return takeDefault(recipe, run, takeSteps);
  return takeSteps(recipe, value, run);
}

/** A copy of a disabled field's initial value. A row's null counts as absent where a verbatim form would refuse it. */
function disabledValue({ field, nullable }: Recipe, run: Run): unknown {
  const value = copyData(initialOf(field, run.initial));
  return run.verbatim && !nullable ? (value ?? undefined) : value;
}

function takeDefault(recipe: Recipe, run: Run, clean: typeof takeSteps): Outcome {
  const { field, default: given } = recipe;
  // A default that is data is copied, so that no request can change it for the next.
  return onValue(typeof given === 'function' ? attempt(() => given(run)) : copyData(given), (value) => {
    if (value === null || value === undefined) return value;
    return field.$isEmpty(value, run) ? field.$empty(value) : clean(recipe, value, run);
  });
}

/** An HTML form cannot leave a field out, so a blank that has failed as `required` takes the default. */
function defaultIfRequired(recipe: Recipe, ofBlank: Outcome, run: Run): Outcome {
  return after(ofBlank, (outcome) => {
    if (!(outcome instanceof Failure) || outcome.faults.some((fault) => fault.code !== 'required')) return outcome;
    // A default function may leave the field absent. That would keep a stored value that the user has just cleared.
    return onValue(cleanOrDefault(recipe, undefined, run), (value) =>
      value === undefined && run.initial !== undefined ? outcome : value,
    );
  });
}

function takeStepsOrOverride(recipe: Recipe, value: unknown, run: Run): Outcome {
  if (!recipe.ownClean) return takeSteps(recipe, value, run);
  return reword(recipe, callOverride({ field: recipe.field, sent: value }, 'clean', run));
}

function takeSteps(recipe: Recipe, value: unknown, run: Run): Outcome {
  const outcome = isEmpty(recipe.field, value, run)
    ? acceptOrRefuseEmpty(recipe, value, run)
    : checkParsed(recipe, parseValue(recipe, value, run), run);
  return reword(recipe, outcome);
}

/** Whether a value counts as none. */
export function isEmpty(field: Field, value: unknown, run: Run): boolean {
  if (run.verbatim) return value === undefined || value === null;
  return (!value || typeof value === 'object') && field.$isEmpty(value, run);
}

function acceptOrRefuseEmpty(recipe: Recipe, value: unknown, run: Run): Outcome {
  const { field, default: fallback } = recipe;
  if (value === null && (recipe.nullable || run.verbatim))
    return takesNull(field, run) ? null : fail(messages.nullValue);
  const isNothing = value === null || value === undefined;
  if (!(isNothing ? recipe.required : refusesEmpty(field))) return field.$empty(value);
  if (isNothing || typeof fallback !== 'function' || run.fromText) return fail(messages.required);
  // If the default function gives an empty value, responses have it, and a client must be able to send it back.
  return onValue(
    attempt(() => fallback(run)),
    (given) => (isEmptyOf(field, given) ? field.$empty(value) : fail(messages.required)),
  );
}

export function parseValue({ field, ownToValue }: Recipe, value: unknown, run: Run): Outcome {
  return ownToValue ? callToValue({ field, sent: value }, run) : field.$parse(value, run);
}

function callToValue(call: Call, run: Run): Outcome {
  return onValue(callOverride(call, 'toValue', run), (parsed) =>
    (parsed ?? null) === null || (parsed === '' && !run.verbatim) || parsed === call.empty ? EMPTY : parsed,
  );
}

function checkParsed(recipe: Recipe, parsed: Outcome, run: Run): Outcome {
  if (parsed instanceof Promise) return parsed.then((settled) => checkParsed(recipe, settled, run));
  if (parsed === EMPTY) return acceptOrRefuseEmpty(recipe, run.verbatim ? null : '', run);
  const hasSteps = recipe.rules.length > 0 || recipe.ownValidate || recipe.convert;
  return hasSteps && !(parsed instanceof Failure) ? validateAndConvert(recipe, parsed, run) : parsed;
}

function validateAndConvert({ field, ownValidate, rules, convert }: Recipe, value: unknown, run: Run): Outcome {
  const validated = ownValidate ? callOverride({ field, sent: value }, 'validate', run) : undefined;
  const checked = onValue(validated, () => runRules(rules, value, run, 0));
  return onValue(checked, () => (convert ? attempt(() => convert(value)) : value));
}

/** Puts the program's `errorMessages` in place of ours. The errors of inner fields keep their own. */
function reword({ field, errorMessages }: Recipe, outcome: Outcome): Outcome {
  if (!errorMessages) return outcome;
  const hasInnerFields = field.$shape.item || field.$shape.plan;
  return after(outcome, (settled) => {
    for (const fault of settled instanceof Failure ? settled.faults : []) {
      if (fault.worded || (hasInnerFields && fault.path.length > 0)) continue;
      fault.message = (getOwn(errorMessages, fault.code) as string | undefined) ?? fault.message;
    }
    return settled;
  });
}
