import * as messages from '../errors/messages.ts';
import { isDict } from '../objects.ts';
import { Refusal } from './refusal.ts';

export interface Limits {
  readonly maxDepth: number;
  readonly maxValues: number;
}

/** What the parsers of one request have spent of its limits. They charge it before they allocate. */
export class Budget {
  declare readonly limits: Limits;
  values = 0;
  /** Whether the parsed data holds a `LongNumber`. */
  hasLongNumbers = false;

  constructor(limits: Limits) {
    this.limits = limits;
  }

  /** Charges for `count` more values, which stand inside `depth` lists or objects. */
  spend(count: number, depth: number): void {
    const { maxDepth, maxValues } = this.limits;
    this.values += count;
    if (depth > maxDepth) throw new Refusal(413, messages.tooDeep, { max: maxDepth });
    if (this.values > maxValues) throw new Refusal(413, messages.tooManyValues, { max: maxValues });
  }

  /** Charges for data that a custom parser has made. */
  spendOn(value: unknown, depth = 0): void {
    const items = Array.isArray(value) ? value : isDict(value) && Object.values(value);
    this.spend(1, items ? depth + 1 : depth);
    if (items) for (const item of items) this.spendOn(item, depth + 1);
  }
}
