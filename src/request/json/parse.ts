import * as messages from '../../errors/messages.ts';
import { LongNumber } from '../../formats/long-number.ts';
import { significantDigits } from '../../formats/number.ts';
import type { Budget } from '../budget.ts';
import { Refusal } from '../refusal.ts';
import { findSyntaxError } from './syntax.ts';

/** Parses JSON text that stands `depth` levels down in the request's data. */
export function parseJson(text: string, budget: Budget, depth = 0): unknown {
  const long = scan(text, budget, depth);
  try {
    if (!long) return JSON.parse(text);
    budget.hasLongNumbers = true;
    return JSON.parse(text, (_key, value, context?: { source?: string }) => {
      const token = long.get(value);
      return token ? new LongNumber(context?.source ?? token, context?.source !== undefined) : value;
    });
  } catch {
    throw new Refusal(400, messages.badJson, findSyntaxError(text));
  }
}

/**
 * Charges the budget before `JSON.parse` allocates anything, and finds the numbers that a double cannot hold.
 * Strings are skipped by `indexOf`, so a long one costs next to nothing.
 */
function scan(text: string, budget: Budget, startDepth: number): Map<unknown, string> | undefined {
  let long: Map<unknown, string> | undefined;
  let depth = startDepth;
  let values = 1;
  let opened = false;
  for (let at = 0; at < text.length; at++) {
    const char = text.charCodeAt(at);
    if (char <= 32) continue;
    const closes = char === 93 || char === 125;
    // A list or object has one value for each comma, and one more unless it is empty.
    if (char === 44 || (opened && !closes)) values++;
    opened = char === 91 || char === 123;
    if (char === 34) at = endOfString(text, at);
    else if (closes) depth--;
    else if (opened) {
      budget.spend(values, ++depth);
      values = 0;
    } else if (char === 45 || (char >= 48 && char <= 57)) {
      const start = at;
      let exponent = false;
      for (let next = text.charCodeAt(at + 1); next > 42 && next !== 44; next = text.charCodeAt(++at + 1)) {
        if ((next | 32) === 101) exponent = true;
        else if (next > 57) break;
      }
      if (exponent || at - start >= 15) {
        const token = text.slice(start, at + 1);
        // The count is charged first, so that the map cannot outgrow the limit.
        budget.spend(values, depth);
        values = 0;
        if (!fitsDouble(token)) long = (long ?? new Map()).set(Number(token), token);
      }
    }
  }
  budget.spend(values, 0);
  return long;
}

function endOfString(text: string, start: number): number {
  for (let at = text.indexOf('"', start + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let before = at - 1;
    while (text.charCodeAt(before) === 92) before--;
    if ((at - before) % 2 === 1) return at;
  }
  return text.length;
}

function fitsDouble(token: string): boolean {
  const value = Number(token);
  const shortest = String(value);
  return (
    Math.abs(value) <= Number.MAX_SAFE_INTEGER &&
    (shortest === token || significantDigits(shortest) === significantDigits(token))
  );
}
