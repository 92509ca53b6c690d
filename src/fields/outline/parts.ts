// Which parts of a union a value is likely to be of. No schema is run, so keys and tags have to tell.

import { hasKeys, toJsonValue } from '../../formats/json-value.ts';
import { type Dict, getOwn, groupBy, isDict } from '../../objects.ts';
import { leavesKeysOut, type ObjectOutline, type Outline, undescribed } from './outline.ts';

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

const OTHER_TAG = -2;
const OTHER_KIND = -1;

/** How many of an object's keys a part declares, or else one of the two constants. */
function scoreOf(part: Outline, value: unknown): number {
  switch (part.kind) {
    case 'object':
      if (!isDict(value)) return value instanceof Map ? 0 : OTHER_KIND;
      if (hasOtherTag(part, value)) return OTHER_TAG;
      return [...part.members().keys()].filter((key) => memberAt(value, key) !== undefined).length;
    case 'list':
      return Array.isArray(value) || value instanceof Set ? 0 : OTHER_KIND;
    case 'union':
      return Math.max(OTHER_TAG, ...part.parts.map((each) => scoreOf(each, value)));
    case 'intersection': {
      const scores = part.parts.map((each) => scoreOf(each, value));
      return scores.includes(OTHER_TAG) ? OTHER_TAG : scores.reduce((sum, score) => sum + Math.max(score, 0), 0);
    }
    case 'changed':
      return scoreOf(part.before, value);
    case 'described':
      return scoreOf(part.inner, value);
    case 'lazy':
      return scoreOf(part.get(value), value);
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
  const hasOwnTag = scores.some((score) => score >= 0);
  const likely = ranked.filter(({ score }) => score > OTHER_TAG || !hasOwnTag).sort((a, b) => b.score - a.score);
  return [...groupBy(likely, ({ score }) => score).values()].map((group) => group.map(({ part }) => part));
}
