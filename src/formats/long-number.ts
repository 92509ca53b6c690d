import { type Failure, fail, type Outcome } from '../errors/failure.ts';
import * as messages from '../errors/messages.ts';
import { mapValues } from '../objects.ts';

/** Turning text into a bigint takes more than linear time, so longer numbers are refused. */
export const MAX_DIGITS = 1000;

/** Stands in parsed JSON for a number that a double cannot hold, until a field says what it needs. */
export class LongNumber {
  declare readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  get [Symbol.toStringTag](): string {
    return 'Number';
  }
}

/** The digits of a number as they were sent; a failure if they may have been rounded; undefined for other types. */
export function exactDigits(value: unknown): string | Failure | undefined {
  if (value instanceof LongNumber) return value.text;
  if (typeof value === 'bigint') return String(value);
  if (!Number.isFinite(value)) return undefined;
  return Math.abs(value as number) > Number.MAX_SAFE_INTEGER ? fail(messages.inexactNumber) : String(value);
}

/** Copies data for the program: a long integer becomes a bigint, and a long fraction the nearest double. */
export function toPlainData(data: unknown): Outcome {
  let lost = false;
  const copy = (value: unknown): unknown => {
    if (!(value instanceof LongNumber)) return mapValues(value, copy);
    const { text } = value;
    const integer = !/[.e]/i.test(text);
    lost ||= integer ? text.length > MAX_DIGITS : !Number.isFinite(Number(text));
    return integer && !lost ? BigInt(text) : Number(text);
  };
  const plain = copy(data);
  return lost ? fail(messages.inexactNumber) : plain;
}
