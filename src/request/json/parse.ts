import * as messages from '../../errors/messages.ts';
import type { Budget } from '../budget.ts';
import { Refusal } from '../refusal.ts';
import { parseWithLongNumbers } from './long-numbers.ts';
import { scan } from './scan.ts';
import { findSyntaxError } from './syntax.ts';

/** Parses JSON text that stands `depth` levels down in the request's data. */
export function parseJson(text: string, budget: Budget, depth = 0): unknown {
  const long = scan(text, budget, depth);
  try {
    if (long.length === 0) return JSON.parse(text);
    budget.hasLongNumbers = true;
    return parseWithLongNumbers(text, long);
  } catch {
    throw new Refusal(400, messages.badJson, findSyntaxError(text));
  }
}
