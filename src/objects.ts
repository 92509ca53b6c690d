export type Dict = Record<string, unknown>;

/** True for an object of keys and values; false for an array, a `Date`, a `File`, bytes and the like. */
export function isDict(value: unknown): value is Dict {
  return (
    isObject(value) && (value.constructor === Object || Object.prototype.toString.call(value) === '[object Object]')
  );
}

/** True for a list or any other object. */
export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

export function isEmptyDict(value: unknown): boolean {
  if (!isDict(value)) return false;
  for (const _ in value) return false;
  return true;
}

/** Reads a key without finding `constructor` and its like on the prototype. */
export function getOwn(object: unknown, key: PropertyKey): unknown {
  return isObject(object) && Object.hasOwn(object, key) ? (object as Dict)[key as string] : undefined;
}

/** Writes a key, with `__proto__` as plain data. */
export function setOwn(object: object, key: string, value: unknown): void {
  if (key === '__proto__') {
    Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
  } else (object as Dict)[key] = value;
}

/** Maps the items of an array or the values of a plain object; any other value comes back as it is. */
export function mapValues(value: unknown, map: (item: unknown, key: string | number) => unknown): unknown {
  if (Array.isArray(value)) return value.map(map);
  const plain = isDict(value) && Object.getPrototypeOf(value) === Object.prototype;
  return plain ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, map(item, key)])) : value;
}

/** Cuts what a client sent to a length that is safe to show in a message. */
export function shorten(text: string, length = 40): string {
  return (text.length > length ? `${text.slice(0, length)}…` : text).toWellFormed();
}

/** A `JSON.stringify` replacer that writes a bigint as text. */
export function bigintAsText(_key: string, value: unknown): unknown {
  return typeof value === 'bigint' ? String(value) : value;
}

/** The value that `cache` has for `key`, which `make` gives the first time. */
export function remember<Key, Value>(
  cache: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: (key: Key) => Value,
): Value {
  let value = cache.get(key);
  if (value === undefined) {
    value = make(key);
    cache.set(key, value);
  }
  return value;
}

export function ignore(): void {}

export function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Copies the lists and plain objects in a value, so that no change to the copy reaches it. A cycle is left as it is. */
export function copyData(value: unknown, holders: readonly unknown[] = []): unknown {
  return holders.includes(value) ? value : mapValues(value, (item) => copyData(item, [...holders, value]));
}

export function isEmptyData(value: unknown): boolean {
  return value === '' || (Array.isArray(value) ? value.length === 0 : isEmptyDict(value));
}
