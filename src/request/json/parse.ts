import * as messages from '../../errors/messages.ts';
import { release } from '../../formats/bytes.ts';
import type { Budget } from '../budget.ts';
import type { Content } from '../read-stream.ts';
import { Refusal } from '../refusal.ts';
import { decodeDocument, detectCharset, isUtf8 } from '../text.ts';
import { parseWithLongNumbers } from './long-numbers.ts';
import { setLongStringsApart } from './long-strings.ts';
import { replaceLeaves } from './replace-leaves.ts';
import { scan } from './scan.ts';
import { parseShortText } from './short-text.ts';
import { findSyntaxError } from './syntax.ts';

/** Parses JSON text that stands `depth` levels down in the request's data. */
export function parseJson(text: string, budget: Budget, depth = 0): unknown {
  const data = tryParse(text, budget, depth);
  if (data === undefined) throw badJson(text);
  return data;
}

/** Parses a whole body, and frees its bytes if it may. */
export function parseJsonBody({ bytes, owned }: Content, charset: string | undefined, budget: Budget): unknown {
  const outline = isUtf8(detectCharset(bytes) ?? charset) ? setLongStringsApart(bytes) : undefined;
  if (!outline) {
    const text = decodeDocument(bytes, charset);
    if (owned) release(bytes);
    return parseJson(text, budget);
  }
  const data = tryParse(outline.text, budget, 0);
  // The line and column are those of the body as it was sent.
  if (data === undefined) throw badJson(decodeDocument(bytes, charset));
  if (owned) release(bytes);
  return replaceLeaves(data, (leaf) => outline.strings.get(leaf) ?? leaf);
}

/** Undefined if the text is not JSON. */
function tryParse(text: string, budget: Budget, depth: number): unknown {
  const short = parseShortText(text, budget, depth);
  if (short !== undefined) return short;
  const long = scan(text, budget, depth);
  try {
    if (long.length === 0) return JSON.parse(text);
    budget.hasLongNumbers = true;
    return parseWithLongNumbers(text, long);
  } catch {
    return undefined;
  }
}

function badJson(text: string): Refusal {
  return new Refusal(400, messages.badJson, findSyntaxError(text));
}
