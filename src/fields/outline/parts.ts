// Which parts of a union a value is likely to be of. No schema is run, so keys and tags have to tell.

import { hasKeys, toJsonValue } from '../../formats/json-value.ts';
import { type Dict, getOwn, groupBy, isDict, isObject } from '../../objects.ts';
import { ANY, leavesKeysOut, type ObjectOutline, type Outline, undescribed } from './outline.ts';

export function memberAt(value: Dict, key: string): unknown {
  return key in Object.prototype ? getOwn(value, key) : value[key];
}

/** Undefined for a list or an object, which so is not written only to be refused. */
export function scalarJson(value: unknown): unknown {
  return hasKeys(value) && !(value as Dict).toJSON ? undefined : toJsonValue(value);
}

export function isListed(values: readonly unknown[], value: unknown): boolean {
  const json = value === undefined ? value : (scalarJson(value) ?? value);
  return values.some((each) => (typeof each === 'bigint' ? String(each) : each) === json);
}

function hasOtherTag({ members }: ObjectOutline, value: Dict): boolean {
  return [...members()].some(([key, member]) => {
    const [tag, own] = [undescribed(member), memberAt(value, key)];
    return tag.kind === 'values' && own !== undefined && !isListed(tag.values, own);
  });
}

const OTHER_TAG = -3;
const OTHER_KEYS = -2;
const OTHER_KIND = -1;

/** How far into a value, and at how many items of a list, it looks. Each level of a schema that nests itself asks again. */
const LEVELS = 3;
const ITEMS = 8;

const sum = (scores: readonly number[]): number => scores.reduce((total, score) => total + Math.max(score, 0), 0);

function scoreOfObject(part: ObjectOutline, value: Dict, levels: number): number {
  const members = part.members();
  if (hasOtherTag(part, value)) return OTHER_TAG;
  if (part.isStrict && Object.keys(value).some((key) => !members.has(key))) return OTHER_KEYS;
  const present = [...members].filter(([key]) => memberAt(value, key) !== undefined);
  return present.length + sum(present.map(([key, member]) => scoreOf(member, memberAt(value, key), levels - 1)));
}

/** How many of a value's keys a part declares, or else one of the three constants. */
function scoreOf(part: Outline, value: unknown, levels = LEVELS): number {
  if (levels === 0 || !isObject(value)) return 0;
  const scoreBy = (each: Outline): number => scoreOf(each, value, levels);
  switch (part.kind) {
    case 'object':
      return isDict(value) ? scoreOfObject(part, value, levels) : value instanceof Map ? 0 : OTHER_KIND;
    case 'list':
      if (!Array.isArray(value)) return value instanceof Set ? 0 : OTHER_KIND;
      return sum(
        value.slice(0, ITEMS).map((item, place) => scoreOf(part.places[place] ?? part.rest ?? ANY, item, levels - 1)),
      );
    case 'union':
      return Math.max(OTHER_TAG, ...part.parts.map(scoreBy));
    case 'intersection': {
      const scores = part.parts.map(scoreBy);
      return scores.includes(OTHER_TAG) ? OTHER_TAG : sum(scores);
    }
    case 'changed':
      return scoreBy(part.before);
    case 'described':
      return scoreBy(part.inner);
    case 'lazy':
      return scoreBy(part.get(value));
    default:
      return part.kind === 'any' ? 0 : OTHER_KIND;
  }
}

/**
 * The parts in groups, from the likeliest on. One that declares more of the value's keys is likelier. A part that takes any
 * keys comes first only if it stands first, as it then would in cleaning.
 */
export function rankParts(parts: readonly Outline[], value: unknown): Outline[][] {
  const scores = parts.map((part) => scoreOf(part, value));
  const firstGuard = parts.findIndex((part, index) => leavesKeysOut(part) && (scores[index] as number) >= 0);
  const ranked = parts.map((part, index) => {
    const score = scores[index] as number;
    const isOpen = isDict(value) && score >= 0 && !leavesKeysOut(part) && firstGuard >= 0;
    return { part, score: !isOpen ? score : index < firstGuard ? Number.MAX_SAFE_INTEGER : OTHER_KIND };
  });
  const hasOwnTag = scores.some((score) => score >= 0 || score === OTHER_KEYS);
  const likely = ranked.filter(({ score }) => score > OTHER_TAG || !hasOwnTag).sort((a, b) => b.score - a.score);
  return [...groupBy(likely, ({ score }) => score).values()].map((group) => group.map(({ part }) => part));
}
