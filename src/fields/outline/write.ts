// Writes a value by its outline. No schema is run.

import { enter, type Writing } from '../../engine/writing/writing.ts';
import { at, hasKeys, notA, toJsonValue, Unwritable, writeEntries, writeItems } from '../../formats/json-value.ts';
import { type Dict, isDict, setOwn } from '../../objects.ts';
import { type ListOutline, leavesKeysOut, mayBeAbsent, type ObjectOutline, type Outline } from './outline.ts';
import { isListed, memberAt, rankParts, scalarJson } from './parts.ts';

/**
 * How far an outline holds for a value.
 * - `changed`: the program's code has made the value, so the outline tells only which keys are declared.
 * - `unchanged`: it is one part of a union, which is taken if the value fits even where a transform may have changed it.
 * - `tried`: it is one part of a union, and must not take an object that another part would keep keys of private.
 */
type Mode = 'exact' | 'changed' | 'unchanged' | 'tried';

export function writeOutlined(outline: Outline, value: unknown, writing: Writing, mode: Mode = 'exact'): unknown {
  if (mode === 'changed' && !(hasKeys(value) && leavesKeysOut(outline))) return toJsonValue(value);
  switch (outline.kind) {
    case 'any':
      return toJsonValue(value);
    case 'scalar':
      return writeScalar(outline.type, value);
    case 'values':
      if (!isListed(outline.values, value)) throw notA(`one of ${outline.values.map(String).join(', ')}`, value);
      return toJsonValue(value);
    case 'object':
      return writeObject(outline, value, enter(writing, outline, value), mode);
    case 'list':
      return writeList(outline, value, enter(writing, outline, value), mode);
    case 'union':
      return writeUnion(outline.parts, value, writing, mode);
    case 'intersection':
      return writeIntersection(outline.parts, value, enter(writing, outline, value), mode);
    case 'changed': {
      if (mode === 'unchanged') return writeOutlined(outline.before, value, writing, mode);
      const isOpen = mode === 'tried' && !leavesKeysOut(outline);
      if (isOpen && hasObject(toJsonValue(value))) throw notA('a value of its schema', value);
      return writeOutlined(outline.before, value, writing, 'changed');
    }
    case 'described':
      return writeOutlined(outline.inner, value, writing, mode);
    case 'lazy':
      return writeOutlined(outline.get(value), value, enter(writing, outline, value), mode);
  }
}

function writeScalar(type: string, value: unknown): unknown {
  const json = scalarJson(value);
  if (type === 'integer' ? !Number.isInteger(json) : typeof json !== type) throw notA(`of the type ${type}`, value);
  return json;
}

function writeList({ places, rest }: ListOutline, value: unknown, writing: Writing, mode: Mode): unknown[] {
  if (!Array.isArray(value) && !(value instanceof Set)) throw notA('a list', value);
  const items = [...value];
  if (!rest && items.length > places.length) throw notA(`a list of ${places.length}`, value);
  return writeItems(items, (item, index) => writeOutlined(places[index] ?? (rest as Outline), item, writing, mode));
}

function asObject(given: unknown): Dict {
  const { toJSON } = (given ?? {}) as { toJSON?: unknown };
  const value = typeof toJSON === 'function' ? toJSON.call(given) : given;
  if (value instanceof Map) return writeEntries(value, (item) => item) as Dict;
  if (!isDict(value)) throw notA('an object', given);
  return value;
}

function otherKeys({ members }: ObjectOutline, value: Dict): string[] {
  return Object.keys(value).filter((key) => !members().has(key) && value[key] !== undefined);
}

function writeObject(outline: ObjectOutline, given: unknown, writing: Writing, mode: Mode): Dict {
  const { members, rest, isRestKey = () => true } = outline;
  const value = asObject(given);
  if (mode !== 'changed') checkComplete(outline, value);
  else if (!rest) checkNotRenamed(outline, value);
  const written: Dict = {};
  for (const key of [...members().keys(), ...(rest ? otherKeys(outline, value).filter(isRestKey) : [])]) {
    const own = memberAt(value, key);
    try {
      if (own !== undefined)
        setOwn(written, key, writeOutlined(members().get(key) ?? (rest as Outline), own, writing, mode));
    } catch (error) {
      throw at(key, error);
    }
  }
  return written;
}

function missingKey({ members }: ObjectOutline, value: Dict): string | undefined {
  return [...members()].find(([key, member]) => memberAt(value, key) === undefined && !mayBeAbsent(member))?.[0];
}

function checkComplete(outline: ObjectOutline, value: Dict): void {
  const missing = missingKey(outline, value);
  if (missing !== undefined) throw at(missing, new Unwritable('is missing'));
}

/** A transform may drop a key. Where other keys stand in its place, leaving them out would lose the value. */
function checkNotRenamed(outline: ObjectOutline, value: Dict): void {
  const missing = missingKey(outline, value) ?? onlyOthers(outline, value);
  if (missing === undefined || otherKeys(outline, value).length === 0) return;
  const advice = 'is missing, and other keys stand in its place. Pipe the transform into a schema of its result';
  throw at(missing, new Unwritable(advice));
}

/** The first declared key, if the value has none of them. */
function onlyOthers({ members }: ObjectOutline, value: Dict): string | undefined {
  const keys = [...members().keys()];
  return keys.some((key) => memberAt(value, key) !== undefined) ? undefined : keys[0];
}

function hasObject(json: unknown): boolean {
  return Array.isArray(json) ? json.some(hasObject) : isDict(json);
}

/** Of parts that are as likely as each other, one that the value fits without any change comes first. */
function attemptsAt(parts: readonly Outline[], value: unknown, mode: Mode): [Outline, Mode][] {
  if (!hasKeys(value)) return parts.map((part) => [part, mode]);
  const isGuarded = parts.some(leavesKeysOut);
  return rankParts(parts, value).flatMap((group) => {
    const withMode = (choose: (part: Outline) => Mode): [Outline, Mode][] => group.map((part) => [part, choose(part)]);
    if (mode === 'unchanged' || !isGuarded) return withMode(() => mode);
    if (group.length === 1) return withMode((part) => (leavesKeysOut(part) ? mode : 'tried'));
    return [
      ...withMode(() => 'unchanged'),
      ...withMode((part) => (mode === 'changed' && leavesKeysOut(part) ? mode : 'tried')),
    ];
  });
}

function writeUnion(parts: readonly Outline[], value: unknown, writing: Writing, mode: Mode): unknown {
  let first: Unwritable | undefined;
  for (const [part, partMode] of attemptsAt(parts, value, mode)) {
    try {
      return writeOutlined(part, value, writing, partMode);
    } catch (error) {
      if (!(error instanceof Unwritable)) throw error;
      // The part that has come furthest is most likely the one that was meant.
      if (!first || error.path.length > first.path.length) first = error;
    }
  }
  throw first ?? notA('a value of its schema', value);
}

/** A part that only checks the value, and so has no keys of its own, does not open the others. */
function writeIntersection(parts: readonly Outline[], value: unknown, writing: Writing, mode: Mode): unknown {
  const shaped = parts.filter((part) => leavesKeysOut(part) || (part.kind !== 'any' && part.kind !== 'changed'));
  if (shaped.length === 0) return toJsonValue(value);
  return shaped.map((part) => writeOutlined(part, shareOf(part, shaped, value), writing, mode)).reduce(merge);
}

/** An object without the keys that only the other parts declare, which this part would take for renamed ones. */
function shareOf(part: Outline, parts: readonly Outline[], value: unknown): unknown {
  const declares = (each: Outline, key: string): boolean => each.kind === 'object' && each.members().has(key);
  if (part.kind !== 'object' || part.rest || value?.constructor !== Object) return value;
  const isOwn = (key: string): boolean => declares(part, key) || !parts.some((each) => declares(each, key));
  return Object.fromEntries(Object.entries(value).filter(([key]) => isOwn(key)));
}

/** Joins what two parts of an intersection have written of one value. */
function merge(first: unknown, second: unknown): unknown {
  if (Array.isArray(first) && Array.isArray(second)) return first.map((item, index) => merge(item, second[index]));
  if (!isDict(first) || !isDict(second)) return first;
  const both = { ...first };
  for (const [key, item] of Object.entries(second))
    setOwn(both, key, Object.hasOwn(first, key) ? merge(first[key], item) : item);
  return both;
}
