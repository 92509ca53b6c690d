// Finds a form's values in the data that was sent.

import { type Dict, getOwn } from '../../objects.ts';
import type { Entry, Plan } from '../declaring/plan.ts';

/** The object that has a form's fields: the data itself, or what stands in its envelope. */
export function withoutEnvelope({ envelope }: Plan, data: unknown): unknown {
  return envelope === undefined ? data : getOwn(data, envelope);
}

/** The key under which the payload has this field, if it has it. */
export function sentKey(entry: Pick<Entry, 'keys'>, data: unknown): string | undefined {
  return entry.keys.find((key) => readKey(data, key) !== undefined);
}

/** What was sent for a field, under the first of its keys that the data has. */
export function readEntry(entry: Entry, data: unknown): unknown {
  const value = readKey(data, sentKey(entry, data) ?? entry.key);
  return entry.files?.chosen ? entry.files.chosen(value) : value;
}

/** Whether `data[key]` is all that `readEntry` would do. */
export function hasOnePlace({ key, keys, files }: Entry): boolean {
  return keys.length === 1 && !(key in Object.prototype) && !files;
}

/** Like `data[key]`, but it does not find what every object inherits, such as `constructor`. */
export function readKey(data: unknown, key: string): unknown {
  return key in Object.prototype ? getOwn(data, key) : (data as Dict | undefined)?.[key];
}
