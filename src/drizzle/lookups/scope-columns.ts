// Checks a form's `scope` against the tables that the form uses.

import type { Run } from '../../engine/cleaning/run.ts';
import type { Plan } from '../../engine/declaring/plan.ts';
import { ensure } from '../../errors/definition-error.ts';
import { scopeOf } from '../../fields/choice/scope.ts';
import { remember } from '../../objects.ts';
import { bindingOf, setOf } from '../binding.ts';
import { type Model, modelOf } from '../model.ts';
import { originOf } from './queryset.ts';

/** Throws for a scope column that none of the form's tables has. A misspelt one would silently filter nothing. */
export function ensureScopeIsKnown(run: Run): void {
  if (!run.plan.definition.database?.scope) return;
  // Columns inherited from an outer form need not exist here. A `modelFormSet` is no such form, so its rows inherit none.
  const outer = scopeOf(run.parent?.plan.definition.body ? undefined : run.parent);
  for (const key of Object.keys(scopeOf(run) ?? {})) {
    const known =
      key in (outer ?? {}) ||
      remember(modelsByPlan, run.plan, modelsOf).some(({ columns }) => Object.hasOwn(columns, key));
    ensure(known, `The scope names "${key}", which is no column of a table that ${run.plan.form.name} uses.`);
  }
}

const modelsByPlan = new WeakMap<Plan, Model[]>();

function modelsOf(plan: Plan): Model[] {
  const { model, junctions, references } = bindingOf(plan.definition);
  const ofFields = Object.values(plan.definition.fields).flatMap((field) => {
    const set = setOf(field);
    return set ? modelsOf(set.rowPlan) : (originOf(field)?.model ?? []);
  });
  const referred = references.map(({ table }) => modelOf(table));
  return [
    model,
    ...Object.values(junctions).flatMap((junction) => [junction.model, modelOf(junction.target.table)]),
    ...referred,
    ...ofFields,
  ];
}
