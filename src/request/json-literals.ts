import { Budget } from './budget.ts';
import type { Bytes } from './bytes.ts';
import { parseJson } from './json.ts';
import { Refusal } from './refusal.ts';
import { decodeDocument, decoderFor } from './text.ts';

const QUOTE = 34;
const BACKSLASH = 92;
const LONG = 65_536;

/** A long JSON string that is still bytes of UTF-8, without its quotes. */
export type Literal = Bytes;

/** The long string values of a JSON document in UTF-8. */
export function findLiterals(bytes: Bytes): Literal[] {
  // Following the quotes takes time, so it is done only as far as the last long stretch without one.
  let last = bytes.length - LONG;
  while (last > 0 && bytes.subarray(last, last + LONG / 2).includes(QUOTE)) last -= LONG / 2;
  const literals: Literal[] = [];
  for (let start = bytes.indexOf(QUOTE) + 1; start > 0 && start <= last; ) {
    const end = endOfString(bytes, start);
    if (end < 0) break;
    let next = end + 1;
    while ((bytes[next] as number) <= 32) next++;
    const isKey = bytes[next] === 58;
    if (end - start >= LONG && !isKey) literals.push(bytes.subarray(start, end));
    start = bytes.indexOf(QUOTE, next) + 1;
  }
  return literals;
}

function endOfString(bytes: Bytes, start: number): number {
  let end = bytes.indexOf(QUOTE, start);
  while (end >= 0 && isEscaped(bytes, end)) end = bytes.indexOf(QUOTE, end + 1);
  return end;
}

function isEscaped(bytes: Bytes, at: number): boolean {
  let run = 0;
  while (bytes[at - run - 1] === BACKSLASH) run++;
  return run % 2 === 1;
}

/** The text of a literal, or of a part that cuts no character or escape. It throws if that is not valid. */
export function textOf(literal: Literal): string {
  const text = decoderFor()(literal);
  // `JSON.parse` would make a copy, which text without an escape or a control character does not need.
  return /[^ -[\]-\uffff]/.test(text) ? JSON.parse(`"${text}"`) : text;
}

/** The texts of a literal of ASCII, `size` bytes or fewer at a time. */
export function* piecesOf(literal: Literal, size: number): Generator<string> {
  for (let at = 0; at < literal.length; ) {
    let end = at + size;
    const cutEscape = literal.subarray(end - 5, end).lastIndexOf(BACKSLASH);
    if (cutEscape >= 0) end += cutEscape - 5;
    yield textOf(literal.subarray(at, end));
    at = end;
  }
}

/** Parsed data in which a name stands for each literal. */
export interface Outline {
  readonly data: unknown;
  readonly literals: Map<unknown, Literal>;
}

/** Parses all of a document but its literals. */
export function parseAround(bytes: Bytes, found: Literal[], budget: Budget): Outline {
  const decode = decoderFor();
  const literals = new Map<unknown, Literal>();
  let text = '';
  let from = 0;
  for (const literal of found) {
    const start = literal.byteOffset - bytes.byteOffset;
    const name = crypto.randomUUID();
    literals.set(name, literal);
    text += decode(bytes.subarray(from, start)) + name;
    from = start + literal.length;
  }
  text += decode(bytes.subarray(from));
  return { data: parseJson(text.replace(/^\ufeff/, ''), budget), literals };
}

/** For a fault in a part of a document, throws the refusal that says where in the whole it is. */
export function refuseWhole(error: unknown, bytes: Bytes, budget: Budget): never {
  const isSyntax = error instanceof SyntaxError || (error instanceof Refusal && error.status === 400);
  if (isSyntax) parseJson(decodeDocument(bytes), new Budget(budget.limits));
  throw error;
}
