export function countCodePoints(text: string): number {
  if (!/[\ud800-\udbff]/.test(text)) return text.length;
  let count = 0;
  for (let index = 0; index < text.length; index += (text.codePointAt(index) as number) > 0xffff ? 2 : 1) count++;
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
  return typeof regex === 'string' ? new RegExp(regex) : new RegExp(regex.source, regex.flags.replace('g', ''));
}

export function matches(regex: RegExp, text: string): boolean {
  // Unlike `test`, `search` starts a sticky pattern at 0 each time.
  return text.search(regex) >= 0;
}
