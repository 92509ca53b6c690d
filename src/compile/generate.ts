import { cleanOneField, cleanOneFieldWithHook, rejectUnknown, resumeFields } from '../engine/cleaning/clean-fields.ts';
import { hasOnePlace, readEntry } from '../engine/cleaning/payload.ts';
import type { Run } from '../engine/cleaning/run.ts';
import type { CompiledFields, Entry, Plan } from '../engine/declaring/plan.ts';
import { isUnsettled } from '../errors/failure.ts';
import type { Dict } from '../objects.ts';
import { quickTest } from './quick-test.ts';
import { Source } from './source.ts';

/** Whether the field is in the cleaned data of any valid form that is not partial. */
const isCertain = ({ recipe }: Entry): boolean => recipe.required || recipe.default !== undefined;

/**
 * Writes `cleanFields` out for one form. At the first failure or promise it hands what it has to the loop, which goes on
 * from the next field, so nothing runs twice.
 */
export function generate(plan: Plan): CompiledFields | undefined {
  const source = new Source();
  const { entries } = plan;
  const variables = entries.map((_, index) => `v${index}`);
  // One literal is the fastest way to make an object, but hooks must see the data grow.
  const grows = entries.some((entry) => plan.hooks.has(entry.hook));
  const firstUncertain = entries.findIndex((entry) => grows || !isCertain(entry));
  const inLiteral = firstUncertain < 0 ? entries.length : firstUncertain;
  const store = ({ name }: Entry, index: number): string =>
    `if (v${index} !== undefined) run.cleaned[${source.literal(name)}] = v${index};`;

  const steps = entries.map((entry, index) => {
    const value = `v${index}`;
    const bound = source.bind(entry);
    const hooked = plan.hooks.has(entry.hook);
    const present = isCertain(entry) || entry.recipe.disabled ? 'true' : `${value} !== undefined`;
    return `${value} = ${hasOnePlace(entry) ? `data[${source.literal(entry.key)}]` : `${source.bind(readEntry)}(${bound}, data)`};
      if (${present} && !(${hooked ? 'false' : quickTest(entry.recipe.quick, value, source)})) {
        ${value} = ${source.bind(hooked ? cleanOneFieldWithHook : cleanOneField)}(${bound}, ${value}, run);
        if (${index < inLiteral ? `${value} === undefined || ` : ''}${source.bind(isUnsettled)}(${value})) { stop = ${index}; break usual; }
      }
      ${grows ? store(entry, index) : ''}`;
  });
  const literal = entries.slice(0, inLiteral).map((entry, index) => `${source.literal(entry.name)}: v${index}`);
  const collect = `run.cleaned = { ${literal.join(', ')} }; ${entries.map(store).slice(inLiteral).join(' ')}`;

  const handOver = (run: Run, data: Dict, stop: number, values: unknown[]): Promise<void> | undefined => {
    const cleaned = run.cleaned as Dict;
    for (let index = 0; !grows && index < stop; index++) {
      if (values[index] !== undefined) cleaned[(entries[index] as Entry).name] = values[index];
    }
    return resumeFields(run, data, stop, values[stop]);
  };

  return source.evaluate(`function (run, data) {
    let ${['stop', ...variables].join(', ')};
    usual: {
      ${steps.join('\n')}
      ${grows ? '' : collect}
      ${plan.rejectsUnknown ? `${source.bind(rejectUnknown)}(run, data);` : ''}
      return undefined;
    }
    return ${source.bind(handOver)}(run, data, stop, [${variables.join(', ')}]);
  }`);
}
