import { BOOLEAN, INTEGER, isPlainText, MEMBER, NUMBER, PATTERN, type Quick, TEXT } from '../engine/declaring/quick.ts';
import type { Source } from './source.ts';

/** `passes`, written out for one field. */
export function quickTest({ kind, min, max, pattern, members = [] }: Quick, value: string, source: Source): string {
  const within = (measure: string): string =>
    `${measure} >= ${source.literal(min)} && ${measure} <= ${source.literal(max)}`;
  const text = `typeof ${value} === 'string' && ${within(`${value}.length`)}`;
  switch (kind) {
    case TEXT:
      return `${text} && ${source.bind(isPlainText)}(${value}, ${source.literal(min)})`;
    case PATTERN:
      return `${text} && ${source.bind(pattern)}.test(${value})`;
    case INTEGER:
      return `Number.isInteger(${value}) && ${within(value)} && !Object.is(${value}, -0)`;
    case NUMBER:
      return `typeof ${value} === 'number' && ${within(value)}`;
    case BOOLEAN:
      return `typeof ${value} === 'boolean'`;
    case MEMBER:
      if (members.length > 16) return `${source.bind(new Set(members))}.has(${value})`;
      return members.map((member) => `${value} === ${source.literal(member)}`).join(' || ') || 'false';
    default:
      return 'false';
  }
}
