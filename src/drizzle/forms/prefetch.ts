// Fields are cleaned in turn, and each would wait for its own query. So the outermost form groups its lookups into stretches,
// which are started together. A stretch ends wherever the program's code runs, as that may change a row or the extras.

import { readEntry, withoutEnvelope } from '../../engine/cleaning/payload.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import { mayQuery } from '../../engine/declaring/database-hooks.ts';
import type { Plan } from '../../engine/declaring/plan.ts';
import { recipeOf } from '../../engine/declaring/recipe.ts';
import type { Field } from '../../engine/field.ts';
import { relationOf } from '../../fields/choice/relation.ts';
import { checkLength } from '../../fields/container/list.ts';
import { ignore, isDict } from '../../objects.ts';
import { type ModelDefinition, setOf } from '../binding.ts';
import { CreatingField } from '../links/creating-field.ts';
import { type Stretch, startFirst } from '../lookups/ahead.ts';
import { isPlainQueryset, originOf } from '../lookups/queryset.ts';

class Stretches {
  readonly all: Stretch[] = [[]];
  readonly #seen = new Set<Plan>();

  /** `objects` are all the objects in the payload that this form will clean. */
  addForm(run: Run, objects: unknown[]): void {
    const { plan } = run;
    this.#seen.add(plan);
    if (plan.definition.body) this.#addField(plan.definition.body, objects, run);
    for (const entry of plan.entries) {
      const values = objects
        .map((data) => readEntry(entry, withoutEnvelope(plan, data)) ?? null)
        .filter((each) => each !== null);
      if (values.length > 0) this.#addField(entry.field, values, run);
      if (run.hooks.has(entry.hook) || runsProgram(plan, entry.field)) this.all.push([]);
    }
    if (run.hooks.has('clean')) this.all.push([]);
  }

  #addField(field: Field, values: unknown[], run: Run): void {
    const { disabled, ownClean, ownToValue } = recipeOf(field);
    if (disabled || ownClean || ownToValue) return;
    const set = setOf(field);
    const fits = (value: unknown): boolean =>
      !Array.isArray(value) || !(set ? set.isOverfull(value, run) : checkLength(field.options, value.length));
    const sent = values.filter(fits);
    const stretch = this.all.at(-1) as Stretch;
    if (set) stretch.push(...set.lookupsFor(sent.flat(), run));
    else if (sent.length > 0 && isPlainQueryset(field))
      stretch.push([
        originOf(field),
        () => (field instanceof CreatingField ? field.prefetch(run) : relationOf(field)?.find([], run)),
      ]);
    const inner = field.$shape.item?.(0) ?? field;
    const objects = (field.$shape.kind === 'list' ? sent.flat() : inner === field ? sent : []).filter(isDict);
    const plan = objects.length > 0 && !inner.$shape.tagName ? inner.$shape.plan?.(ignore) : undefined;
    if (plan && !this.#seen.has(plan)) this.addForm(run.emptyChild(plan), objects);
    // The forms of a union or a dictionary are not looked into, and may have hooks.
    else if (!plan && inner.$shape.plan && sent.flat().length > 0) this.all.push([]);
  }
}

/** Whether cleaning a field runs the program's code. A generated field's validators and defaults are the library's own. */
function runsProgram({ definition }: Plan, field: Field): boolean {
  if ((definition as Partial<ModelDefinition>).binding?.generated.has(field)) return false;
  const { changesType, ownValidate, default: fallback } = recipeOf(field);
  const hasQueryset =
    typeof (field.options as { queryset?: unknown }).queryset === 'function' && !isPlainQueryset(field);
  return changesType || ownValidate || hasQueryset || typeof fallback === 'function' || !!field.options.validators;
}

/** Plans the lookups of a whole request, and starts those that come before any of the program's code. */
export function prefetch(run: Run): Promise<unknown>[] {
  if (run.parent || !mayQuery(run) || !(isDict(run.data) || Array.isArray(run.data))) return [];
  const stretches = new Stretches();
  stretches.addForm(run, [run.data]);
  return startFirst(run, stretches.all);
}
