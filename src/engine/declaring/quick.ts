// The fast path: most values that clients send need no change, and a few comparisons can tell so.

export type QuickKind = 'none' | 'text' | 'pattern' | 'integer' | 'number' | 'boolean' | 'member';

const NUL = 0;
const SPACE = 0x20;
const NEXT_LINE = 0x85;
const NO_BREAK_SPACE = 0xa0;
const OGHAM_SPACE = 0x1680;
const IDEOGRAPHIC_SPACE = 0x3000;
const FIRST_SURROGATE = 0xd800;

/**
 * Describes values that a field is sure to give back unchanged, so that they need no call to it. It never refuses a
 * value: all others go to the field, where the rules and errors live. Every `Quick` has the same members, which keeps the
 * cleaning loop monomorphic, and `compile` writes the same tests out as code.
 */
export interface Quick {
  readonly kind: QuickKind;
  /** Bounds of a number, or of the length of a text. */
  readonly min: number;
  readonly max: number;
  /** Matches only ASCII without spaces or control characters. */
  readonly pattern: RegExp | undefined;
  readonly members: readonly unknown[] | undefined;
}

export function quick(kind: QuickKind, min = 0, max = 0, pattern?: RegExp, members?: readonly unknown[]): Quick {
  return { kind, min, max, pattern, members };
}

export const NEVER: Quick = /* @__PURE__ */ quick('none');

/**
 * True for text with nothing to strip, no NUL and no lone surrogate. A surrogate pair counts as one character, so text that
 * has one passes only if it is long enough to meet `min` either way.
 */
export function isPlainText(text: string, min: number): boolean {
  const { length } = text;
  if (!isVisible(text.charCodeAt(0)) || !isVisible(text.charCodeAt(length - 1))) return false;
  if (length > 16 && length >= min * 2) return !text.includes('\0') && text.isWellFormed();
  for (let index = 1; index < length - 1; index++) {
    const char = text.charCodeAt(index);
    if (char === NUL || char >= FIRST_SURROGATE) return false;
  }
  return true;
}

/** True only for a character that is no white space and no surrogate. It may be false for others too. */
function isVisible(char: number): boolean {
  if (char < NEXT_LINE) return char > SPACE;
  return (char > NO_BREAK_SPACE && char < OGHAM_SPACE) || (char > IDEOGRAPHIC_SPACE && char < FIRST_SURROGATE);
}

export function passes({ kind, min, max, pattern, members }: Quick, value: unknown): boolean {
  switch (kind) {
    case 'none':
      return false;
    case 'text':
      return typeof value === 'string' && value.length >= min && value.length <= max && isPlainText(value, min);
    case 'pattern':
      return typeof value === 'string' && value.length >= min && value.length <= max && (pattern as RegExp).test(value);
    case 'integer':
      // Negative zero is left to the field.
      return Number.isInteger(value) && (value as number) >= min && (value as number) <= max && !Object.is(value, -0);
    case 'number':
      return typeof value === 'number' && value >= min && value <= max;
    case 'boolean':
      return typeof value === 'boolean';
    case 'member':
      return (members as unknown[]).includes(value);
  }
}
