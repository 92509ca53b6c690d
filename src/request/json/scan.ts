import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COMMA,
  LOWER_E,
  MINUS,
  NINE,
  OPEN_BRACE,
  OPEN_BRACKET,
  PLUS,
  POINT,
  QUOTE,
  SPACE,
  UPPER_E,
  ZERO,
} from '../../formats/ascii.ts';
import type { Budget } from '../budget.ts';
import * as sizes from '../heap-sizes.ts';
import { isLongNumber, type Token } from './long-numbers.ts';

/** A double holds every number of up to this many characters that has no exponent. */
const SAFE_LENGTH = 15;

/** Charges the budget before `JSON.parse` allocates anything, and finds the numbers that a double cannot hold. */
export function scan(text: string, budget: Budget, startDepth: number): Token[] {
  const long: Token[] = [];
  let depth = startDepth;
  let uncharged = 1;
  let opened = false;
  for (let at = 0; at < text.length; at++) {
    const char = text.charCodeAt(at);
    if (char <= SPACE) continue;
    const closes = char === CLOSE_BRACKET || char === CLOSE_BRACE;
    // A list or object has one value for each comma, and one more unless it is empty.
    if (char === COMMA || (opened && !closes)) uncharged++;
    opened = char === OPEN_BRACKET || char === OPEN_BRACE;
    if (char === QUOTE) at = closingQuote(text, at);
    else if (closes) depth--;
    else if (opened) {
      budget.open(uncharged, ++depth);
      uncharged = 0;
    } else if (char === MINUS || isDigit(char)) {
      const start = at;
      const mantissaEnd = endOfDigits(text, start + 1);
      const end = endOfExponent(text, mantissaEnd);
      at = end - 1;
      if (end === mantissaEnd && end - start <= SAFE_LENGTH) continue;
      // The count is charged first, so that the list cannot outgrow the limit.
      budget.spend(uncharged, depth);
      uncharged = 0;
      const number = text.slice(start, end);
      if (!isLongNumber(number)) continue;
      budget.hold(sizes.LONG_NUMBER);
      long.push({ start, text: number });
    }
  }
  budget.spend(uncharged, 0);
  return long;
}

function isDigit(char: number): boolean {
  return char >= ZERO && char <= NINE;
}

/** Skips digits, points and signs in any order. `JSON.parse` judges the order. */
function endOfDigits(text: string, start: number): number {
  for (let at = start; at < text.length; at++) {
    const char = text.charCodeAt(at);
    if (!isDigit(char) && char !== POINT && char !== MINUS && char !== PLUS) return at;
  }
  return text.length;
}

function endOfExponent(text: string, start: number): number {
  const char = text.charCodeAt(start);
  return char === LOWER_E || char === UPPER_E ? endOfDigits(text, start + 1) : start;
}

/** Skips by `indexOf`, so a long string costs next to nothing. */
function closingQuote(text: string, start: number): number {
  for (let at = text.indexOf('"', start + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (text.charCodeAt(at - backslashes - 1) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return text.length;
}
