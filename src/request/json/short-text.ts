// Most JSON is short and has ordinary numbers. It is parsed first and measured afterwards, which takes a third of the time
// of `scan`. Wherever the two could differ, `scan` decides.
import { countOf } from '../../formats/text.ts';
import { type Dict, isObject } from '../../objects.ts';
import type { Budget } from '../budget.ts';

/** Text up to this length cannot take much memory, whatever it holds. */
const SHORT = 400_000;

/** A double holds every number of fewer digits. Spelled out, the pattern lets a search skip most of the text. */
const MANY_DIGITS = /* @__PURE__ */ new RegExp('[\\d.]'.repeat(16));
const EXPONENT = /[eE][-+]?\d+\s*(?:[,\]}]|$)/;

/** Parses text and charges the budget for it. Undefined if the text needs a scan, or is not JSON. */
export function parseShortText(text: string, budget: Budget, startDepth: number): unknown {
  const { maxDepth, maxValues } = budget.limits;
  // A value takes at least one character.
  if (text.length > Math.min(SHORT, maxValues - budget.values)) return undefined;
  if (MANY_DIGITS.test(text) || EXPONENT.test(text)) return undefined;
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    return undefined;
  }
  const { values, containers, depth } = measure(data);
  // `JSON.parse` drops the earlier values of a repeated key, so each bracket that is unaccounted for may add a level.
  const unseen = countOf('[', text) + countOf('{', text) - containers;
  if (startDepth + depth + unseen > maxDepth) return undefined;
  budget.open(values, startDepth + depth, containers);
  return data;
}

function measure(data: unknown): Record<'values' | 'containers' | 'depth', number> {
  let values = 1;
  let containers = 0;
  let depth = 0;
  for (let level = isObject(data) ? [data] : []; level.length > 0; depth++) {
    const below: object[] = [];
    for (const container of level) values += gatherContainers(container, below);
    containers += level.length;
    level = below;
  }
  return { values, containers, depth };
}

/** Adds the lists and objects in a container to `found`, and gives the number of its values. */
function gatherContainers(container: object, found: object[]): number {
  if (Array.isArray(container)) {
    for (const item of container) if (isObject(item)) found.push(item);
    return container.length;
  }
  let size = 0;
  for (const key in container) {
    const value = (container as Dict)[key];
    if (isObject(value) && Object.hasOwn(container, key)) found.push(value);
    size++;
  }
  return size;
}
