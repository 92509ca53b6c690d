import { Failure, gather, isUnsettled, type Outcome } from '../../errors/failure.ts';
import { ignore } from '../../objects.ts';
import { passes, type Quick } from '../declaring/quick.ts';
import { recipeOf } from '../declaring/recipe.ts';
import type { Field } from '../field.ts';
import { cleanValue } from './clean-value.ts';
import type { Run } from './run.ts';

/** How the items of a list, or the values of a dictionary, are cleaned. */
export interface ItemCleaner<T = unknown> {
  readonly quick: Quick;
  readonly clean: (item: unknown, run: Run, index: number) => Outcome<T>;
  /** A dictionary's keys, which error paths have in place of the indexes. */
  readonly keys?: readonly string[] | undefined;
}

/** Cleans every item with one field. */
export function cleanerOf(field: Field): ItemCleaner {
  return { quick: recipeOf(field).quick, clean: (item, run) => cleanValue(field, item, run) };
}

/** How many asynchronous items run side by side. Waiting between groups lets `maxErrors` stop the rest. */
const GROUP = 1000;

/** Gives a list of the cleaned items, or the failures of them all. */
export function cleanItems<T>(cleaner: ItemCleaner<T>, items: readonly unknown[], run: Run): Outcome<T[]> {
  // A merge patch replaces a list whole.
  return replaceItems(cleaner, items.slice(), run.merges ? run.with({ merges: false }) : run, 0, undefined);
}

/** Replaces each item of `list`, from index `from` on, by its cleaned value. */
function replaceItems<T>(
  cleaner: ItemCleaner<T>,
  list: unknown[],
  run: Run,
  from: number,
  earlier: Failure | undefined,
): Outcome<T[]> {
  const { quick, clean, keys } = cleaner;
  let failure = earlier;
  for (let index = from; index < list.length; index++) {
    if (passes(quick, list[index])) continue;
    const outcome = clean(list[index], run, index);
    if (!isUnsettled(outcome)) list[index] = outcome;
    else if (outcome instanceof Promise) return awaitGroup(cleaner, list, run, index, failure, outcome);
    else {
      failure = gather(failure, outcome, keys?.[index] ?? index);
      if (run.isFull(failure)) break;
    }
  }
  return failure ?? (list as T[]);
}

async function awaitGroup<T>(
  cleaner: ItemCleaner<T>,
  list: unknown[],
  run: Run,
  from: number,
  earlier: Failure | undefined,
  first: Outcome<T>,
): Promise<T[] | Failure> {
  const end = Math.min(list.length, from + GROUP);
  const group = [watched(first)];
  for (let index = from + 1; index < end; index++) group.push(watched(cleaner.clean(list[index], run, index)));
  let failure = earlier;
  for (const [offset, pending] of group.entries()) {
    const index = from + offset;
    const outcome = pending instanceof Promise ? await pending : pending;
    if (outcome instanceof Failure) {
      failure = gather(failure, outcome, cleaner.keys?.[index] ?? index);
      if (run.isFull(failure)) return failure;
    } else list[index] = outcome;
  }
  return replaceItems(cleaner, list, run, end, failure);
}

/** Keeps a rejection from being unhandled while an earlier item is awaited, or after the list has failed. */
function watched<T>(outcome: Outcome<T>): Outcome<T> {
  if (outcome instanceof Promise) outcome.catch(ignore);
  return outcome;
}
