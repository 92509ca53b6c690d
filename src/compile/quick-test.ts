import { isPlainText, type Quick } from '../engine/declaring/quick.ts';
import type { Source } from './source.ts';

/** `passes`, written out for one field. */
export function quickTest({ kind, min, max, pattern, members = [] }: Quick, value: string, source: Source): string {
  const within = (measure: string): string =>
    `${measure} >= ${source.literal(min)} && ${measure} <= ${source.literal(max)}`;
  const text = `typeof ${value} === 'string' && ${within(`${value}.length`)}`;
  switch (kind) {
    case 'text':
      return `${text} && ${source.bind(isPlainText)}(${value}, ${source.literal(min)})`;
    case 'pattern':
      return `${text} && ${source.bind(pattern)}.test(${value})`;
    case 'integer':
      return `Number.isInteger(${value}) && ${within(value)} && !Object.is(${value}, -0)`;
    case 'number':
      return `typeof ${value} === 'number' && ${within(value)}`;
    case 'boolean':
      return `typeof ${value} === 'boolean'`;
    case 'member':
      if (members.length > 16) return `${source.bind(new Set(members))}.has(${value})`;
      return members.map((member) => `${value} === ${source.literal(member)}`).join(' || ') || 'false';
    default:
      return 'false';
  }
}
