// What one call has to read for a form. Everything asynchronous is worked out here in advance, because a batch or a synchronous
// transaction cannot wait later.

import type { SQL } from 'drizzle-orm';
import type { Run } from '../../engine/cleaning/run.ts';
import type { Plan } from '../../engine/declaring/plan.ts';
import { type Scope, scopeOf } from '../../fields/choice/scope.ts';
import { type Dict, remember } from '../../objects.ts';
import { bindingOf } from '../binding.ts';
import { conditionOf } from '../lookups/queryset.ts';
import { ensureScopeIsKnown } from '../lookups/scope-columns.ts';
import type { Model } from '../model.ts';
import { scopeCondition } from '../sql/scope.ts';
import { annotationsOf } from './annotations.ts';
import { type Related, relationsOf } from './related.ts';

/** What to load for a form within a scope. For a form that nests itself, a branch leads back to the same `Loading`. */
export interface Loading {
  readonly model: Model;
  readonly scope: Scope | undefined;
  readonly annotations: Dict;
  readonly branches: Branch[];
}

/** A relation within a scope. */
export interface Visible extends Related {
  /** Matches the related rows that the form may see. */
  readonly allowed: SQL | undefined;
  /** Matches the rows of the junction that it may see. */
  readonly allowedLinks: SQL | undefined;
}

export interface Branch extends Visible {
  readonly inner: Loading | undefined;
}

export async function visibleIn(run: Run, related: Related): Promise<Visible> {
  const { model, where, junction, plan } = related;
  const scope = scopeOf(plan ? run.emptyChild(plan) : run);
  return {
    ...related,
    allowed: await conditionOf({ model, where }, run.extras, scope),
    allowedLinks: junction && scopeCondition(junction.model, scopeOf(run)),
  };
}

const relationsByPlan = new WeakMap<Plan, Related[]>();

export async function loadingOf(run: Run, known: Map<Plan, Loading[]> = new Map()): Promise<Loading> {
  const { plan } = run;
  const scope = scopeOf(run);
  const ofPlan = remember(known, plan, () => []);
  const earlier = ofPlan.find((each) => each.scope === scope);
  if (earlier) return earlier;
  ensureScopeIsKnown(run);
  const { model } = bindingOf(plan.definition);
  const loading: Loading = { model, scope, annotations: annotationsOf(plan, run.extras), branches: [] };
  ofPlan.push(loading);
  for (const related of remember(relationsByPlan, plan, relationsOf)) {
    const visible = await visibleIn(run, related);
    loading.branches.push({
      ...visible,
      inner: related.plan && (await loadingOf(run.emptyChild(related.plan), known)),
    });
  }
  return loading;
}
