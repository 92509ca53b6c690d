// One value through one field: is it empty, parse it, check it, convert it. Nothing here throws for an invalid value.

import { after, Failure, fail, type Outcome, onValue } from '../errors/failure.ts';
import * as messages from '../errors/messages.ts';
import { attempt } from '../errors/validation-error.ts';
import { toPlainData } from '../formats/long-number.ts';
import { getOwn } from '../objects.ts';
import { isEmbeddedJson } from '../request/flat/leaf.ts';
import { runChecks } from './checks.ts';
import { type Field, initialOf } from './field.ts';
import { type Call, callOverride } from './overrides.ts';
import { type Recipe, recipeOf } from './recipe.ts';
import type { Run } from './run.ts';
import { weigh } from './weight.ts';

/** Returned by `$parse` for a value that turns out to be empty, such as text of spaces alone. */
export const EMPTY: unique symbol = Symbol();
export type EmptyMark = typeof EMPTY;

/** Cleans a value with any field. A loop takes the field's recipe once, and calls `cleanItem`. */
export function cleanValue(field: Field, value: unknown, run: Run): Outcome {
  return cleanItem(recipeOf(field), value, run);
}

export function cleanItem(recipe: Recipe, value: unknown, outer: Run): Outcome {
  const run = outer.textual && isEmbeddedJson(value) ? outer.with({ embedded: true }) : outer;
  const outcome = recipe.isPlain ? takeSteps(recipe, value, run) : cleanSent(recipe, value, run);
  return weigh(outcome, value, run);
}

/** Cleans the member of a form. An absent value may get a default, or stay undefined. */
export function cleanMember(recipe: Recipe, sent: unknown, run: Run): Outcome {
  const value = recipe.disabled ? initialOf(recipe.field, run.initial) : sent;
  if (run.fromText && recipe.default !== undefined && isBlank(sent) && !isEmbeddedJson(sent) && !recipe.disabled)
    return cleanBlank(recipe, value, run);
  if (value !== undefined) return cleanItem(recipe, value, run);
  if (recipe.default !== undefined) return weigh(cleanDefault(recipe, run, cleanSent), undefined, run);
  return recipe.required ? cleanItem(recipe, value, run) : undefined;
}

/** Whether a form has sent nothing but white space under a key, once or several times. */
export function isBlank(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 && value.every(isBlankText) : isBlankText(value);
}

function isBlankText(value: unknown): boolean {
  return typeof value === 'string' && value.trim() === '';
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
  return onValue(typeof given === 'function' ? attempt(() => given(run)) : toPlainData(given), (value) => {
    if (value === null || value === undefined) return value;
    return isEmpty(field, value, run) ? field.$empty(value) : clean(recipe, value, run);
  });
}

function takeSteps(recipe: Recipe, value: unknown, run: Run): Outcome {
  if (isEmpty(recipe.field, value, run)) return cleanEmpty(recipe, value);
  return checkParsed(recipe, parseValue(recipe, value, run), run);
}

function isEmpty(field: Field, value: unknown, run: Run): boolean {
  return (!value || typeof value === 'object') && field.$isEmpty(value, run);
}

function cleanEmpty(recipe: Recipe, value: unknown): Outcome {
  if (value === null && recipe.nullable) return null;
  const refused = value === null || value === undefined ? recipe.required : recipe.refusesEmpty;
  return refused ? fail(messages.required) : recipe.field.$empty(value);
}

export function parseValue({ field, ownToValue }: Recipe, value: unknown, run: Run): Outcome {
  return ownToValue ? callToValue({ field, sent: value }, run) : field.$parse(value, run);
}

function callToValue(call: Call, run: Run): Outcome {
  return onValue(callOverride(call, 'toValue', run), (parsed) =>
    (parsed ?? '') === '' || parsed === call.empty ? EMPTY : parsed,
  );
}

function checkParsed(recipe: Recipe, parsed: Outcome, run: Run): Outcome {
  if (parsed instanceof Promise) return checkLater(recipe, parsed, run);
  if (parsed === EMPTY) return cleanEmpty(recipe, '');
  return recipe.rules.length > 0 || recipe.ownValidate || recipe.convert ? checkValue(recipe, parsed, run) : parsed;
}

function checkValue(recipe: Recipe, value: unknown, run: Run): Outcome {
  if (value instanceof Failure) return value;
  if (recipe.ownValidate || recipe.convert) return validateAndConvert(recipe, value, run);
  const checked = runChecks(recipe.rules, value, run, 0);
  return checked instanceof Promise ? unlessFailed(checked, value) : (checked ?? value);
}

async function checkLater(recipe: Recipe, parsed: Promise<unknown>, run: Run): Promise<unknown> {
  return checkParsed(recipe, await parsed, run);
}

function unlessFailed(checked: Promise<unknown>, value: unknown): Outcome {
  return onValue(checked, () => value);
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
