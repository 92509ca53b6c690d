// One value through one field: is it empty, parse it, check it, convert it. Nothing here throws for an invalid value.

import { after, Failure, fail, type Outcome, onValue } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { attempt } from '../../errors/validation-error.ts';
import { copyData, getOwn, isDict } from '../../objects.ts';
import { isBlank, isEmbeddedJson } from '../../request/flat/leaf.ts';
import { type Recipe, recipeOf } from '../declaring/recipe.ts';
import { type Field, initialOf, isEmpty, isEmptyOf, takesNull } from '../field.ts';
import { type Call, callOverride } from './overrides.ts';
import { runChecks } from './rules.ts';
import type { Run } from './run.ts';
import { weigh } from './weight.ts';

/** Returned by `$parse` for a value that turns out to be empty, such as text of spaces alone. */
export const EMPTY: unique symbol = Symbol();
export type EmptyMark = typeof EMPTY;

/** Cleans a value with any field. A loop takes the field's recipe once, and calls `cleanItem`. */
export function cleanValue(field: Field, value: unknown, run: Run): Outcome {
  return cleanItem(recipeOf(field), value, run);
}

export function cleanItem(recipe: Recipe, sent: unknown, outer: Run): Outcome {
  const run = outer.textual && isEmbeddedJson(sent) ? outer.with({ embedded: true }) : outer;
  const value = run.merges && isDict(sent) ? recipe.field.$merge(sent, run) : sent;
  return weigh(cleanSent(recipe, value, run), value, run);
}

/** Cleans the member of a form. An absent value may get a default, or stay undefined. */
export function cleanMember(recipe: Recipe, sent: unknown, run: Run): Outcome {
  const value = recipe.disabled ? disabledValue(recipe, run) : sent;
  if (run.fromText && recipe.default !== undefined && isBlank(sent) && !isEmbeddedJson(sent) && !recipe.disabled)
    return cleanBlank(recipe, value, run);
  if (value !== undefined) return cleanItem(recipe, value, run);
  if (recipe.default !== undefined) return weigh(cleanDefault(recipe, run, cleanSent), undefined, run);
  return recipe.required ? cleanItem(recipe, value, run) : undefined;
}

/** It is copied, as a default is. A row has null for no value, which a verbatim form would refuse. */
function disabledValue({ field, nullable }: Recipe, run: Run): unknown {
  const value = copyData(initialOf(field, run.initial));
  return run.verbatim && !nullable ? (value ?? undefined) : value;
}

/** An HTML form cannot leave a field out, so a blank that would be `required` takes the default. */
function cleanBlank(recipe: Recipe, blank: unknown, run: Run): Outcome {
  return after(cleanItem(recipe, blank, run), (outcome) => {
    if (!(outcome instanceof Failure) || outcome.faults.some((fault) => fault.code !== 'required')) return outcome;
    // Where the default is to stay absent, a stored value that someone has cleared would stay too.
    return onValue(cleanMember(recipe, undefined, run), (value) =>
      value === undefined && run.initial !== undefined ? outcome : value,
    );
  });
}

/** What `Field.clean` does. An override of that method may be the caller, so it is not called again. */
export function cleanAlone(recipe: Recipe, value: unknown, run: Run): Outcome {
  if (value === undefined && recipe.default !== undefined) return cleanDefault(recipe, run, cleanAlone);
  return reword(recipe, takeSteps(recipe, value, run));
}

function cleanSent(recipe: Recipe, value: unknown, run: Run): Outcome {
  const outcome = recipe.ownClean
    ? callOverride({ field: recipe.field, sent: value }, 'clean', run)
    : takeSteps(recipe, value, run);
  return reword(recipe, outcome);
}

function cleanDefault(recipe: Recipe, run: Run, clean: typeof cleanSent): Outcome {
  const { field, default: given } = recipe;
  // A default that is data is copied, so that no request can change it for the next.
  return onValue(typeof given === 'function' ? attempt(() => given(run)) : copyData(given), (value) => {
    if (value === null || value === undefined) return value;
    return field.$isEmpty(value, run) ? field.$empty(value) : clean(recipe, value, run);
  });
}

function takeSteps(recipe: Recipe, value: unknown, run: Run): Outcome {
  if (isEmpty(recipe.field, value, run)) return cleanEmpty(recipe, value, run);
  return checkParsed(recipe, parseValue(recipe, value, run), run);
}

function cleanEmpty(recipe: Recipe, value: unknown, run: Run): Outcome {
  const { field, default: fallback } = recipe;
  if (value === null && (recipe.nullable || run.verbatim))
    return takesNull(field, run) ? null : fail(messages.nullValue);
  const isNothing = value === null || value === undefined;
  if (!(isNothing ? recipe.required : recipe.refusesEmpty)) return field.$empty(value);
  if (isNothing || typeof fallback !== 'function' || run.fromText) return fail(messages.required);
  // A response may have the empty value that this function gives, and a client may send that back.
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
  if (parsed === EMPTY) return cleanEmpty(recipe, run.verbatim ? null : '', run);
  const hasSteps = recipe.rules.length > 0 || recipe.ownValidate || recipe.convert;
  return hasSteps && !(parsed instanceof Failure) ? validateAndConvert(recipe, parsed, run) : parsed;
}

function validateAndConvert({ field, ownValidate, rules, convert }: Recipe, value: unknown, run: Run): Outcome {
  const validated = ownValidate ? callOverride({ field, sent: value }, 'validate', run) : undefined;
  const checked = onValue(validated, () => runChecks(rules, value, run, 0));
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
