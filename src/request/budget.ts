import * as messages from '../errors/messages.ts';
import { isDict } from '../objects.ts';
import * as sizes from './heap-sizes.ts';
import { Refusal } from './refusal.ts';

export interface Limits {
  readonly maxDepth: number;
  readonly maxValues: number;
}

// With the usual limits a request may hold 88 MB, which a heap of 128 MB has room for. A lower `maxValues` counts
// values alone, and a higher one allows more memory.
const USUAL_MAX_VALUES = 1_000_000;
const ALLOWED_BYTES_A_VALUE = 88;

/** What the parsers of one request have spent of its limits. They charge it before they allocate much. */
export class Budget {
  declare readonly limits: Limits;
  values = 0;
  keys = 0;
  /** The bytes of memory that parsed containers and cleaned values take, by estimate. */
  weight = 0;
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

  /** A flat key takes several times the memory of a JSON value, which matters once there are very many. */
  get mostKeys(): number {
    return Math.floor(Math.max(USUAL_MAX_VALUES, this.limits.maxValues) / 8);
  }

  /** `spend`, for the values of flat keys. */
  spendKeys(count: number, depth: number): void {
    this.spend(count, depth);
    this.keys += count;
    if (this.keys > this.mostKeys) throw new Refusal(413, messages.tooManyValues, { max: this.mostKeys });
  }

  /** `spend`, which also charges for the memory of new lists or objects. */
  open(count: number, depth: number, containers = 1): void {
    this.weight += containers * sizes.PARSED_CONTAINER;
    this.spend(count, depth);
  }

  /** Charges for memory that a parser is about to take. */
  hold(bytes: number): void {
    this.weight += bytes;
    if (this.isOverweight) throw new Refusal(413, messages.tooHeavy);
  }

  /** Whether the parsed and the cleaned values together are more than a request may hold. */
  get isOverweight(): boolean {
    const allowed = Math.max(this.limits.maxValues, USUAL_MAX_VALUES) * ALLOWED_BYTES_A_VALUE;
    return this.weight + this.values * sizes.PARSED_VALUE > allowed;
  }

  /** Charges for data that a custom parser has made. */
  spendOn(value: unknown, depth = 0): void {
    const items = Array.isArray(value) ? value : isDict(value) && Object.values(value);
    if (items) this.open(1, depth + 1);
    else this.spend(1, depth);
    for (const item of items || []) this.spendOn(item, depth + 1);
  }
}
