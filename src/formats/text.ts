import { FormDefinitionError } from '../errors/definition-error.ts';

export function countCodePoints(text: string): number {
  if (!/[\ud800-\udbff]/.test(text)) return text.length;
  let count = 0;
  for (let index = 0; index < text.length; index += (text.codePointAt(index) as number) > 0xffff ? 2 : 1) count++;
  return count;
}

export function countOf(sign: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(sign); at >= 0; at = text.indexOf(sign, at + 1)) count++;
  return count;
}

function isSpace(text: string, index: number): boolean {
  const char = text.charCodeAt(index);
  return char < 0x85
    ? (char > 27 && char < 33) || (char > 8 && char < 14)
    : /\p{White_Space}/u.test(text.charAt(index));
}

/** Strips what Python counts as white space, which differs a little from `trim`. */
export function strip(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(text, start)) start++;
  while (end > start && isSpace(text, end - 1)) end--;
  return text.slice(start, end);
}

export function escapeRegExp(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}

/** A search that keeps no state, whatever flags the pattern came with. */
export function searcher(regex: RegExp | string): RegExp {
  return typeof regex === 'string'
    ? fromSource(inOurDialect(regex))
    : new RegExp(regex.source, regex.flags.replace('g', ''));
}

const ANCHORS: Readonly<Record<string, string>> = { '\\A': '^', '\\Z': '$', '\\z': '$' };

/** Python and others have `\A`, `\Z` and `\pL`, which JavaScript would silently read as plain letters. */
function inOurDialect(source: string): string {
  const braced = source.replace(/(\\[pP])([A-Z])|\\./gs, (token, sign, group) => (sign ? `${sign}{${group}}` : token));
  // Within brackets there are no anchors.
  return braced.replace(/\[(?:\\.|[^\]\\])*]|\\./gs, (token) => ANCHORS[token] ?? token);
}

/** Text has no flags. Without `u`, a property such as `\p{L}` or an emoji in a class would silently mean something else. */
function fromSource(source: string): RegExp {
  const tokens = source.match(/\\[pPu]\{|\\?./gsu) ?? [];
  const unicode = tokens.some((token) => /^\\[pPu]\{|[\u{10000}-\u{10ffff}]/u.test(token));
  try {
    return unicode ? new RegExp(tokens.map(asUnicodeToken).join(''), 'u') : new RegExp(source);
  } catch (error) {
    throw new FormDefinitionError(`The pattern is not valid: ${(error as Error).message}`);
  }
}

/** With `u`, a backslash may not stand before just any sign, as in `\_` or `\-`. */
function asUnicodeToken(token: string): string {
  return /^\\[^\dA-Za-z$()*+./?[\\\]^{|}]$/u.test(token) ? `\\u{${token.codePointAt(1)?.toString(16)}}` : token;
}

/** Undefined if the text is so long that the search runs out of stack. */
export function matches(regex: RegExp, text: string): boolean | undefined {
  try {
    // Unlike `test`, `search` starts a sticky pattern at 0 each time.
    return text.search(regex) >= 0;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
