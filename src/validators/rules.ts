// The rules that fields and validators share. A rule returns its failure, and a validator throws it.

import type { Message } from '../errors/catalogue.ts';
import { type Failure, fail, type Outcome } from '../errors/failure.ts';
import * as messages from '../errors/messages.ts';
import { countCodePoints } from '../formats/text.ts';
import type { Dict } from '../objects.ts';
import type { JsonSchema } from './keywords.ts';

/** Checks a value, and returns its failure. `keywords` describe the rule in JSON Schema. */
export interface Rule<T, Result = Failure | undefined> {
  (value: T, context?: object): Result;
  keywords?: JsonSchema;
}

/** A rule as a field holds it. One that is made from a program's validator may be asynchronous. */
export type FieldRule = Rule<never, Outcome>;

export function rule<T>(holds: (value: T) => boolean, message: Message, keywords?: JsonSchema, params?: Dict): Rule<T> {
  // Every failure shares them.
  Object.freeze(params);
  const check: Rule<T> = (value) => (holds(value) ? undefined : fail(message, params));
  check.keywords = keywords;
  return check;
}

type Sized = string | ArrayLike<unknown>;

export function minLengthRule(min: number): Rule<Sized> {
  const check: Rule<Sized> = (value) => {
    const text = typeof value === 'string';
    const length = text && value.length < min * 2 ? countCodePoints(value) : value.length;
    return length < min ? fail(text ? messages.textTooShort : messages.listTooShort, { min, length }) : undefined;
  };
  check.keywords = { minLength: min };
  return check;
}

export function maxLengthRule(max: number): Rule<Sized> {
  const check: Rule<Sized> = (value) => {
    const text = typeof value === 'string';
    const length = text && value.length > max ? countCodePoints(value) : value.length;
    return length > max ? fail(text ? messages.textTooLong : messages.listTooLong, { max, length }) : undefined;
  };
  check.keywords = { maxLength: max };
  return check;
}

export const noNullCharacter: Rule<string> = /* @__PURE__ */ rule(
  (text) => !text.includes('\0'),
  messages.nullCharacter,
);

/** How a kind of value is ordered and stepped. */
export interface Arithmetic<T> {
  compare(a: T, b: T): number;
  isOnStep(value: T, step: T, offset: T | undefined): boolean;
}

export const floats: Arithmetic<number> = {
  compare: (a, b) => a - b,
  isOnStep(value, step, offset = 0) {
    // 0.3 is three steps of 0.1, though not in binary.
    const rest = Math.abs(((value % step) - (offset % step)) % step);
    const tolerance =
      Number.isInteger(value) && Number.isInteger(step) ? 0 : Math.max(1e-9, Math.abs(value) * 2 ** -51);
    return Math.min(rest, step - rest) <= Math.min(tolerance, step / 1000);
  },
};

/** A limit as it can stand in JSON. */
const shown = (limit: unknown): unknown =>
  typeof limit === 'number' ? limit : ((limit as Date).toJSON?.() ?? String(limit));
const keyword = (name: string, limit: unknown): JsonSchema | undefined =>
  Number.isFinite(limit) ? { [name]: limit } : undefined;

export function minValueRule<T>(min: T, { compare }: Arithmetic<T>): Rule<T> {
  return rule((value) => compare(value, min) >= 0, messages.tooSmall, keyword('minimum', min), { min: shown(min) });
}

export function maxValueRule<T>(max: T, { compare }: Arithmetic<T>): Rule<T> {
  return rule((value) => compare(value, max) <= 0, messages.tooLarge, keyword('maximum', max), { max: shown(max) });
}

export function stepRule<T>(step: T, offset: T | undefined, { isOnStep }: Arithmetic<T>): Rule<T> {
  // JSON Schema counts steps from zero, and validators disagree about fractional ones.
  const describable = Number.isInteger(step) && Number(offset ?? 0) % Number(step) === 0;
  const params = { step: shown(step), offset: shown(offset ?? 0) };
  return rule(
    (value) => isOnStep(value, step, offset),
    messages.offStep,
    describable ? { multipleOf: step } : undefined,
    params,
  );
}
