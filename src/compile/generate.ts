import { cleanEntry, cleanFields, resumeFields } from '../engine/clean-fields.ts';
import { type CleanObject, type Entry, type Plan, readEntry } from '../engine/plan.ts';
import type { Run } from '../engine/run.ts';
import { isUnsettled } from '../errors/failure.ts';
import type { Dict } from '../objects.ts';
import { cleanInPlace, quickTest } from './inline.ts';
import { Source } from './source.ts';

/** Whether the field is in the cleaned data of any valid form that is not partial. */
const isCertain = ({ field }: Entry): boolean => field.required || field.options.default !== undefined;

/**
 * Writes `cleanFields` out for one form. At the first failure or promise it hands what it has to the loop, which goes on
 * from the next field, so nothing runs twice.
 */
export function generate(plan: Plan): CleanObject | undefined {
  const source = new Source();
  const { entries, hooked } = plan;
  const variables = entries.map((_, index) => `v${index}`);
  const store = (index: number): string =>
    `if (v${index} !== undefined) cleaned[${source.literal(entries[index]?.name)}] = v${index};`;
  // One literal is the fastest way to make an object, but hooks must see the data grow.
  const firstUncertain = entries.findIndex((entry) => hooked || !isCertain(entry));
  const inLiteral = firstUncertain < 0 ? entries.length : firstUncertain;

  const steps = entries.map((entry, index) => {
    const value = `v${index}`;
    const bound = source.bind(entry);
    const skipped = isCertain(entry) || entry.field.options.disabled ? '' : `${value} !== undefined && `;
    const general = `${source.bind(cleanEntry)}(${bound}, ${value}, run, partial)`;
    // Calling the field from here gives it a call site of its own.
    const call = `(partial || run.initial !== undefined ? ${general} : ${source.bind(entry.clean)}(${value}, run))`;
    return `${value} = ${entry.direct ? `data[${source.literal(entry.key)}]` : `${source.bind(readEntry)}(${bound}, data)`};
      if (${skipped}!(${entry.hook ? 'false' : quickTest(entry.quick, value, source)})) {
        ${entry.hook ? `${value} = ${general};` : cleanInPlace(entry.field, value, call, source)}
        if (${index < inLiteral ? `${value} === undefined || ` : ''}${source.bind(isUnsettled)}(${value})) { stop = ${index}; break usual; }
      }
      ${hooked ? store(index) : ''}`;
  });
  const literal = entries.slice(0, inLiteral).map((entry, index) => `${source.literal(entry.name)}: v${index}`);
  const rest = variables.slice(inLiteral).map((_, index) => store(inLiteral + index));
  const unknownKeys = `${source.bind(cleanFields)}(${source.bind(plan)}, data, run, partial, cleaned, ${entries.length}, undefined)`;

  const resume = (data: Dict, run: Run, partial: boolean, stop: number, values: unknown[]): unknown => {
    const cleaned = hooked ? (run.cleaned as Dict) : {};
    for (const [index, { name }] of entries.slice(0, hooked ? 0 : stop).entries())
      if (values[index] !== undefined) cleaned[name] = values[index];
    return resumeFields(plan, data, run, partial, cleaned, stop, undefined, values[stop]);
  };

  return source.evaluate(`function (data, run, partial) {
    let ${['stop', ...variables].join(', ')};
    usual: {
      ${hooked ? 'const cleaned = run.cleaned = {};' : ''}
      ${steps.join('\n')}
      ${hooked ? '' : `const cleaned = { ${literal.join(', ')} }; ${rest.join(' ')}`}
      return ${plan.rejectsUnknown ? unknownKeys : 'cleaned'};
    }
    return ${source.bind(resume)}(data, run, partial, stop, [${variables.join(', ')}]);
  }`);
}
