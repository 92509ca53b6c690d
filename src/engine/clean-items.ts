import { Failure, gather, isUnsettled, type Outcome } from '../errors/failure.ts';
import { ignore } from '../objects.ts';
import { passes, type Quick } from './quick.ts';
import type { Run } from './run.ts';

/** How the items of a list or a dictionary are cleaned. */
export interface ItemCleaner {
  readonly quick: Quick;
  readonly clean: (item: unknown, run: Run, index: number) => Outcome;
  /** What stands in an error's path, if not the index. */
  readonly keys: readonly string[] | undefined;
}

/** So many asynchronous items run side by side. Waiting between groups lets `maxErrors` stop the rest. */
const GROUP = 1000;

/** Cleans items into `cleaned`, from where that ends. It gives the list, or the failures of all the items. */
export function cleanItems(
  cleaner: ItemCleaner,
  items: readonly unknown[],
  run: Run,
  cleaned: unknown[],
  earlier?: Failure,
): Outcome {
  const { quick, clean, keys } = cleaner;
  let failure = earlier;
  for (let index = cleaned.length; index < items.length; index++) {
    let value = items[index];
    if (!passes(quick, value)) {
      value = clean(value, run, index);
      if (isUnsettled(value)) {
        if (value instanceof Promise) return awaitGroup(cleaner, items, run, cleaned, failure, value);
        failure = gather(failure, value, keys?.[index] ?? index);
        if (run.isFull(failure)) break;
      }
    }
    cleaned.push(value);
  }
  return failure ?? cleaned;
}

/** Goes on with `cleanItems` when the next item has come to a failure or a promise. */
export function resumeItems(
  cleaner: ItemCleaner,
  items: readonly unknown[],
  run: Run,
  cleaned: unknown[],
  outcome: Failure | Promise<Outcome>,
): Outcome {
  if (outcome instanceof Promise) return awaitGroup(cleaner, items, run, cleaned, undefined, outcome);
  const failure = gather(undefined, outcome, cleaned.push(outcome) - 1);
  return run.isFull(failure) ? failure : cleanItems(cleaner, items, run, cleaned, failure);
}

async function awaitGroup(
  cleaner: ItemCleaner,
  items: readonly unknown[],
  run: Run,
  cleaned: unknown[],
  earlier: Failure | undefined,
  first: Promise<Outcome>,
): Promise<Outcome> {
  // An item may reject while an earlier one is awaited, or after the list has ended.
  const watched = (outcome: Outcome): Outcome => {
    if (outcome instanceof Promise) outcome.catch(ignore);
    return outcome;
  };
  const group = [watched(first)];
  const end = Math.min(items.length, cleaned.length + GROUP);
  for (let index = cleaned.length + 1; index < end; index++)
    group.push(watched(cleaner.clean(items[index], run, index)));
  let failure = earlier;
  for (const pending of group) {
    const value = pending instanceof Promise ? await pending : pending;
    const index = cleaned.push(value) - 1;
    if (!(value instanceof Failure)) continue;
    failure = gather(failure, value, cleaner.keys?.[index] ?? index);
    if (run.isFull(failure)) return failure;
  }
  return cleanItems(cleaner, items, run, cleaned, failure);
}
