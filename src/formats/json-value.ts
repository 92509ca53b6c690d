import { isDict, isObject, setOwn } from '../objects.ts';
import { storedNumber } from './number.ts';

/** The program has given `serialize` a value that its field cannot stand for. */
export class Unwritable extends TypeError {
  /** Where the value stands. Each container adds its key on the way out. */
  readonly path: (string | number)[] = [];
}

/** The value is there, but is of another type. */
export class Mismatch extends Unwritable {}

export function notA(expected: string, value: unknown): Mismatch {
  const kind = Array.isArray(value) ? 'a list' : typeof value === 'object' ? 'an object' : `this ${typeof value}`;
  return new Mismatch(`must be ${expected}, which ${kind} is not`);
}

export function cycle(): Unwritable {
  return new Unwritable('leads back to an object that holds it');
}

/** Whether a value's JSON is a list or an object. That of a `Date`, a `URL` or a Temporal value is text. */
export function hasKeys(value: unknown): boolean {
  if (!isObject(value)) return false;
  const { toJSON } = value as { toJSON?: unknown };
  return isDict(value) || typeof toJSON !== 'function' || isObject(toJSON.call(value));
}

/** Adds a key to the path of an `Unwritable`, and gives back any error. */
export function at(key: string | number, error: unknown): unknown {
  if (error instanceof Unwritable) error.path.unshift(key);
  return error;
}

/** Writes each item, and says which has failed. */
export function writeItems<T>(items: readonly T[], write: (item: T, index: number) => unknown): unknown[] {
  const written: unknown[] = [];
  try {
    for (const item of items) written.push(write(item, written.length));
  } catch (error) {
    throw at(written.length, error);
  }
  return written;
}

/** Writes each value that is not undefined, and says which has failed. */
export function writeEntries(entries: Iterable<[unknown, unknown]>, write: (value: unknown) => unknown): object {
  const written = {};
  for (const [key, value] of entries) {
    try {
      if (isDict(key) && key.toString === Object.prototype.toString)
        throw notA('under a key that text can stand for', key);
      if (value !== undefined) setOwn(written, String(key), write(value));
    } catch (error) {
      throw at(String(key), error);
    }
  }
  return written;
}

/** Any value as plain JSON. Where `JSON.stringify` would lose something in silence, it is kept, or this throws. */
export function toJsonValue(value: unknown): unknown {
  return writeInside(value, []);
}

function writeInside(value: unknown, holders: unknown[]): unknown {
  if (typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return value;
  if (value === null || value === undefined) return null;
  if (typeof value === 'bigint') return String(value);
  if (holders.includes(value)) throw cycle();
  holders.push(value);
  const written = writeHolder(value, (inner) => writeInside(inner, holders));
  holders.pop();
  return written;
}

function writeHolder(value: unknown, write: (inner: unknown) => unknown): unknown {
  if (Array.isArray(value) || value instanceof Set) return writeItems([...value], write);
  if (value instanceof Map) return writeEntries(value, write);
  if (value instanceof Blob) return describeFile(value);
  if (value instanceof Uint8Array) return btoa(Array.from(value, (byte) => String.fromCharCode(byte)).join(''));
  const { toJSON } = value as { toJSON?: unknown };
  const isInvalidDate = value instanceof Date && Number.isNaN(value.getTime());
  if (typeof toJSON === 'function' && !isInvalidDate) return write(toJSON.call(value));
  if (isDict(value)) return writeEntries(Object.entries(value), write);
  throw notA('something that JSON can hold', value);
}

export function describeFile(file: Blob): { name: string; type: string; size: number } {
  return { name: (file as Partial<File>).name ?? '', type: file.type, size: file.size };
}

export function writeText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'bigint' || typeof value === 'boolean' || Number.isFinite(value)) return String(value);
  throw notA('text', value);
}

export function writeNumber(value: unknown): number {
  const number = storedNumber(value);
  if (!Number.isFinite(number)) throw notA('a number', value);
  return number;
}
