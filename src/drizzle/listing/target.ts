// What a name in a list's options stands for: a column, a many-to-many entry, or a column one relation away.

import { and, inArray, isNotNull, isNull, notInArray, or, type SQL } from 'drizzle-orm';
import type { Plan } from '../../engine/declaring/plan.ts';
import type { Field } from '../../engine/field.ts';
import { ensure } from '../../errors/definition-error.ts';
import { relationOf } from '../../fields/choice/relation.ts';
import { getOwn } from '../../objects.ts';
import { bindingOf, columnFor, foreignKeyNamed, modelPlanIn } from '../binding.ts';
import { columnOf, type Model } from '../model.ts';
import type { Visible } from '../reading/loading.ts';
import { type Related, relatedAt } from '../reading/related.ts';
import { ownerSide, relatedValues } from '../reading/rounds.ts';

export interface Target {
  readonly model: Model;
  readonly key: string;
  /** False where stored text may have spaces at its ends. */
  readonly strips: boolean;
  /** The way to `model`, unless it is the form's own table. */
  readonly via?: Related;
}

function fieldsAt(plan: Plan, name: string): Field[] {
  const { model } = bindingOf(plan.definition);
  const entries = Object.entries(plan.definition.fields);
  return entries.flatMap(([own, field]) => (own === name || columnFor(model, own, field) === name ? field : []));
}

/** A filter or an order would show, bit by bit, what a response hides. */
function ensureShown(plans: readonly Plan[], name: string, whole: string): void {
  const isHidden = plans.some((plan) => fieldsAt(plan, name).some((field) => field.options.writeOnly));
  ensure(!isHidden, `A list cannot use "${whole}", which is writeOnly.`);
}

/** Among the form and the model forms directly inside it, those that are bound to this table. */
function plansOf(plan: Plan, model: Model): Plan[] {
  const inner = Object.values(plan.definition.fields).map(
    (field) => modelPlanIn(field.$shape.item?.(0) ?? field) ?? [],
  );
  return [plan, ...inner.flat()].filter((each) => bindingOf(each.definition).model === model);
}

function strips(plan: Plan, key: string): boolean {
  const [field] = fieldsAt(plan, key);
  return (field?.options as { strip?: boolean } | undefined)?.strip ?? !plan.verbatim;
}

/** A column of the form's own table. */
export function ownColumn(plan: Plan, name: string): Target {
  const { model } = bindingOf(plan.definition);
  columnOf(model, name);
  ensureShown([plan], name, name);
  return { model, key: name, strips: strips(plan, name) };
}

export function targetOf(plan: Plan, name: string): Target {
  const binding = bindingOf(plan.definition);
  const { model, junctions } = binding;
  // Clients name a related row as they do when they write it.
  const namedBy = relationOf(getOwn(plan.definition.fields, name) as Field | undefined)?.keyType.column;
  const isColumn = Object.hasOwn(model.columns, name);
  const targetKey = foreignKeyNamed(binding, name)?.targetKey;
  if (isColumn && !(namedBy && targetKey && namedBy !== targetKey)) return ownColumn(plan, name);
  const [relation = '', column, ...more] = isColumn ? [name] : name.split('__');
  const via = more.length === 0 ? relatedAt(plan, relation) : undefined;
  ensure(
    via && (column ?? namedBy ?? getOwn(junctions, relation)),
    `"${name}" is neither a column of ${model.name}, nor a manyToMany entry, nor a column one relation away.`,
  );
  const key = column ?? namedBy ?? (via.junction?.namedBy as string);
  columnOf(via.model, key);
  ensureShown([plan], relation, name);
  if (via.gives === 'row') ensureShown([plan], via.ownKey, name);
  ensureShown(plansOf(plan, via.model), key, name);
  return { model: via.model, key, via, strips: strips(via.plan ?? plan, via.plan ? key : '') };
}

function owners(via: Visible, condition: SQL): SQL {
  const side = ownerSide(via);
  return relatedValues(via, side, and(condition, isNotNull(columnOf(...side))));
}

/** Matches the rows of `model` that have a related row which meets the condition. A subquery repeats none of them. */
export function withRelated(model: Model, via: Visible, condition: SQL): SQL {
  return inArray(columnOf(model, via.ownKey), owners(via, condition));
}

export function withoutRelated(model: Model, via: Visible, condition: SQL): SQL {
  const own = columnOf(model, via.ownKey);
  return or(isNull(own), notInArray(own, owners(via, condition))) as SQL;
}
