// Fields are cleaned one after another, and each would wait for its own query. So the outermost form starts them all first.
// Only the library's own querysets are asked ahead: a function of the program's keeps its turn.

import type { Field } from '../../engine/field.ts';
import { contentOf, type Plan, readEntry } from '../../engine/plan.ts';
import { recipeOf } from '../../engine/recipe.ts';
import { Run } from '../../engine/run.ts';
import { relationOf } from '../../fields/choice/relation.ts';
import { ignore, isDict } from '../../objects.ts';
import { type ModelDefinition, setOf } from '../binding.ts';
import { CreatingField } from '../links/creating-field.ts';
import { isPlainQueryset } from './queryset.ts';

class Prefetch {
  readonly started: unknown[] = [];
  readonly #seen = new Set<Plan>();
  /** Whether some of the program's code comes before the place that is reached. It may store a row that is missing now. */
  #isAfterProgram = false;

  /** `data` is undefined inside a list, which has many objects for one form. */
  form(run: Run, data: unknown): void {
    const { plan } = run;
    this.#seen.add(plan);
    if (plan.definition.body) this.#field(plan.definition.body, data, run);
    for (const entry of plan.entries) {
      const sent = data === undefined ? undefined : readEntry(entry, contentOf(plan, data));
      if (data === undefined || sent !== undefined) this.#field(entry.field, sent, run);
      this.#isAfterProgram ||= run.hooks.has(entry.hook) || runsProgram(plan, entry.field);
    }
  }

  #field(field: Field, sent: unknown, run: Run): void {
    const { disabled, ownClean, ownToValue } = recipeOf(field);
    if (disabled || ownClean || ownToValue) return;
    const set = setOf(field);
    if (set && Array.isArray(sent)) this.started.push(...set.prefetch(sent, run, this.#isAfterProgram));
    else if (!set && isPlainQueryset(field))
      this.started.push(
        field instanceof CreatingField ? field.prefetch(run) : relationOf(field)?.prefetch(run, this.#isAfterProgram),
      );
    const inner = field.$shape.item?.(0) ?? field;
    const plan = inner.$shape.tagName ? undefined : inner.$shape.plan?.(ignore);
    if (!plan || this.#seen.has(plan)) return;
    // The program's `scope` may need what a hook has yet to put into the extras.
    const { scope } = plan.definition;
    if (scope && scope !== run.plan.definition.scope && this.#isAfterProgram) return;
    // The hooks of one item come before the fields of the next.
    this.#isAfterProgram ||= inner !== field && plan.hooks.size > 0;
    this.form(new Run(plan, undefined, {}).nestIn(run), undefined);
    this.#isAfterProgram ||= plan.hooks.size > 0;
  }
}

/** The validators and defaults of a field that was made from its column are the library's own. */
function runsProgram({ definition }: Plan, field: Field): boolean {
  if ((definition as Partial<ModelDefinition>).binding?.generated.has(field)) return false;
  const { changesType, ownValidate, default: fallback } = recipeOf(field);
  const hasQueryset = 'queryset' in field.options && !isPlainQueryset(field);
  return changesType || ownValidate || hasQueryset || typeof fallback === 'function' || !!field.options.validators;
}

/** Starts the lookups of a whole request. A failure is left for the field whose lookup it is. */
export function prefetch(run: Run): unknown[] {
  if (run.parent || !run.visit.awaited || !(isDict(run.data) || Array.isArray(run.data))) return [];
  const walk = new Prefetch();
  walk.form(run, run.data);
  return walk.started.filter((each) => each instanceof Promise).map((each) => each.catch(ignore));
}
