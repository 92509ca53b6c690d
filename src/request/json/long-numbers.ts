import { LongNumber } from '../../formats/long-number.ts';
import { significantDigits } from '../../formats/number.ts';
import { replaceLeaves } from './replace-leaves.ts';

/** A number as it was written, and where. */
export interface Token {
  readonly start: number;
  readonly text: string;
}

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

/**
 * The nth long number is replaced by n times this, which is beyond the safe integers. No client can forge such a
 * placeholder, as any number so large is long, and is replaced itself.
 */
const PLACEHOLDER_UNIT = 1e16;

/** Whether the text is a JSON number that would lose digits as a double, or that is beyond the safe integers. */
export function isLongNumber(text: string): boolean {
  const value = Number(text);
  // Malformed text stays where it is, for `JSON.parse` to refuse.
  return !(Math.abs(value) <= Number.MAX_SAFE_INTEGER && sameDigits(String(value), text)) && JSON_NUMBER.test(text);
}

function sameDigits(first: string, second: string): boolean {
  return first === second || significantDigits(first) === significantDigits(second);
}

/**
 * Parses JSON with a `LongNumber` for each of these tokens. A reviver would be several times slower, and not every
 * runtime shows it a number's text. One number takes the place of another, so the syntax stays as good or bad as it was.
 */
export function parseWithLongNumbers(text: string, tokens: readonly Token[]): unknown {
  let replaced = '';
  let at = 0;
  for (const [index, token] of tokens.entries()) {
    replaced += `${text.slice(at, token.start)}${index + 1}e16`;
    at = token.start + token.text.length;
  }
  return replaceLeaves(JSON.parse(replaced + text.slice(at)), (leaf) => {
    if (typeof leaf !== 'number' || leaf < PLACEHOLDER_UNIT) return leaf;
    return new LongNumber((tokens[Math.round(leaf / PLACEHOLDER_UNIT) - 1] as Token).text);
  });
}
