import { type Dict, isObject } from '../../objects.ts';

/** Replaces, in place, each value that is neither a list nor an object. */
export function replaceLeaves(value: unknown, replace: (leaf: unknown) => unknown): unknown {
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) value[index] = replaceLeaves(value[index], replace);
  } else if (isObject(value) && Object.getPrototypeOf(value) === Object.prototype) {
    // Each key is the object's own already, so even `__proto__` is written as plain data.
    for (const key of Object.keys(value)) (value as Dict)[key] = replaceLeaves((value as Dict)[key], replace);
  } else return replace(value);
  return value;
}
