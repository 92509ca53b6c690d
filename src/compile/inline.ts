import { resumeItems } from '../engine/clean-items.ts';
import type { Field } from '../engine/field.ts';
import { BOOLEAN, INTEGER, isPlainText, MEMBER, NUMBER, PATTERN, type Quick, TEXT } from '../engine/quick.ts';
import { isUnsettled } from '../errors/failure.ts';
import { ListField } from '../fields/container/list.ts';
import { FormField } from '../fields/container/nested.ts';
import { isDict } from '../objects.ts';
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

/**
 * Statements that clean the variable `value` in place, for a value that has failed its quick test. A usual nested form or
 * list is cleaned right there; all else goes to `fallback`, an expression that calls the field.
 */
export function cleanInPlace(field: Field, value: string, fallback: string, source: Source): string {
  const inline = field.$steps.plain && (inlineForm(field, value, source) ?? inlineList(field, value, source));
  // Initial values travel down through the fields.
  return `${inline ? `if (run.initial === undefined && ${inline} else ` : ''}${value} = ${fallback};`;
}

function inlineForm(field: Field, value: string, source: Source): string | undefined {
  const plan = field instanceof FormField && !field.$lazy && field.$plan();
  if (!plan || plan.hooked || plan.settings) return undefined;
  const object = `typeof ${value} === 'object' && ${value} !== null && (${value}.constructor === Object || ${source.bind(isDict)}(${value}))`;
  return `run.strict === ${plan.strict} && ${object}) ${value} = ${source.bind(plan.cleanObject)}(${value}, run, ${field.$partial});`;
}

function inlineList(field: Field, value: string, source: Source): string | undefined {
  if (!(field instanceof ListField) || field.options.strict !== undefined) return undefined;
  const [list, index, item] = ['list', 'index', 'item'].map((name) => `${value}_${name}`) as [string, string, string];
  const { minLength, maxLength = Number.POSITIVE_INFINITY } = field.options as {
    minLength?: number;
    maxLength?: number;
  };
  const cleaner = source.bind(field.$cleaner);
  return `Array.isArray(${value}) && ${value}.length >= ${source.literal(minLength || 1)} && ${value}.length <= ${source.literal(maxLength)}) {
    let ${list} = new Array(${value}.length);
    for (let ${index} = 0; ${index} < ${value}.length; ${index}++) {
      let ${item} = ${value}[${index}];
      if (!(${quickTest(field.$cleaner.quick, item, source)})) {
        ${cleanInPlace(field.$item(), item, `${source.bind(field.$cleaner.clean)}(${item}, run)`, source)}
        if (${source.bind(isUnsettled)}(${item})) {
          ${list} = ${source.bind(resumeItems)}(${cleaner}, ${value}, run, ${list}.slice(0, ${index}), ${item});
          break;
        }
      }
      ${list}[${index}] = ${item};
    }
    ${value} = ${list};
  }`;
}
