// Three bytes of JSON can clean to hundreds of bytes of memory, so what cleaning makes counts against the limits too.
import { Failure, fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { isObject } from '../../objects.ts';
import * as sizes from '../../request/heap-sizes.ts';
import type { Run } from './run.ts';

/** An object with more members than this is a hash table, which takes eight times as much for each. */
const MOST_COMPACT_MEMBERS = 16;

/** Charges the request's budget for a cleaned value, and fails once that is spent. Data without a budget has no limit. */
export function weigh(outcome: Outcome, sent: unknown, run: Run): Outcome {
  const { budget } = run;
  if (!budget || outcome === sent || outcome instanceof Failure) return outcome;
  if (outcome instanceof Promise) return outcome.then((settled) => weigh(settled, sent, run));
  budget.weight += sent === undefined ? weightOfDefault(outcome) : weightOf(outcome, sent);
  return budget.isOverweight ? fail(messages.tooHeavy) : outcome;
}

/** The items of a list or an object have been weighed by their own fields. */
function weightOf(value: unknown, sent?: unknown): number {
  // Only growth counts. A short number with an exponent can clean to a text of hundreds of digits.
  if (typeof value === 'string') return Math.max(0, value.length - (typeof sent === 'string' ? sent.length : 0));
  if (typeof value === 'bigint') return BigInt.asIntN(128, value) === value ? 32 : sizes.INSTANCE;
  if (!isObject(value)) return 0;
  if (value.constructor === Object || Array.isArray(value)) return sizes.CLEANED_CONTAINER;
  if (value instanceof Date) return sizes.DATE;
  const tag = (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] ?? '';
  return tag.endsWith('.PlainDate') ? sizes.CALENDAR_DATE : tag.endsWith('.Duration') ? sizes.DURATION : sizes.INSTANCE;
}

/** A default was not sent, so its members have not been counted yet. Its texts are shared, and so weigh nothing. */
function weightOfDefault(value: unknown): number {
  if (typeof value === 'string') return 0;
  const items: unknown[] = Array.isArray(value) ? value : [];
  const members = value?.constructor === Object ? Object.values(value) : items;
  return members.reduce<number>((sum, member) => sum + 8 + weightOf(member, member), weightOf(value));
}

/** The memory that this many defaults add to one cleaned object, apart from their values. */
export function weightOfPlaces(defaults: number): number {
  return defaults * (defaults > MOST_COMPACT_MEMBERS ? 64 : 8);
}
