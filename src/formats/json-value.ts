import { isDict, setOwn } from '../objects.ts';

/** The program has given `serialize` a value that its field cannot stand for. */
export class Unwritable extends TypeError {
  /** Where the value stands. Each container adds its key on the way out. */
  readonly path: (string | number)[] = [];
}

export function notA(expected: string, value: unknown): Unwritable {
  const kind = Array.isArray(value) ? 'a list' : typeof value === 'object' ? 'an object' : `this ${typeof value}`;
  return new Unwritable(`must be ${expected}, which ${kind} is not`);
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
      if (value !== undefined) setOwn(written, String(key), write(value));
    } catch (error) {
      throw at(String(key), error);
    }
  }
  return written;
}

/** Any value as plain JSON. Where `JSON.stringify` would lose something in silence, it is kept, or this throws. */
export function toJsonValue(value: unknown): unknown {
  if (typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return value;
  if (value === null || value === undefined) return null;
  if (typeof value === 'bigint') return String(value);
  if (Array.isArray(value) || value instanceof Set) return writeItems([...value], toJsonValue);
  if (value instanceof Map) return writeEntries(value, toJsonValue);
  if (value instanceof Blob) return describeFile(value);
  if (value instanceof Uint8Array) return btoa(Array.from(value, (byte) => String.fromCharCode(byte)).join(''));
  const { toJSON } = value as { toJSON?: unknown };
  const isInvalidDate = value instanceof Date && Number.isNaN(value.getTime());
  if (typeof toJSON === 'function' && !isInvalidDate) return toJsonValue(toJSON.call(value));
  if (isDict(value)) return writeEntries(Object.entries(value), toJsonValue);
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
