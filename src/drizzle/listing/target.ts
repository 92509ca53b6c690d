// What a name in a list's options stands for: a column, a many-to-many entry, or a column one relation away.

import { and, inArray, isNotNull, isNull, notInArray, or, type SQL } from 'drizzle-orm';
import type { Field } from '../../engine/field.ts';
import type { Plan } from '../../engine/plan.ts';
import { ensure } from '../../errors/definition-error.ts';
import { relationOf } from '../../fields/choice/relation.ts';
import { getOwn } from '../../objects.ts';
import { bindingOf, columnFor } from '../binding.ts';
import { columnOf, type Model } from '../model.ts';
import type { Visible } from '../reading/loading.ts';
import { type Related, relatedAt } from '../reading/related.ts';
import { ownerSide, relatedValues } from '../reading/rounds.ts';

export interface Target {
  readonly model: Model;
  readonly key: string;
  /** The way to `model`, unless it is the form's own table. */
  readonly via?: Related;
}

/** A filter or an order would show, bit by bit, what a response hides. */
function ensureShown(plan: Plan | undefined, name: string, whole: string): void {
  if (!plan) return;
  const { model } = bindingOf(plan.definition);
  const isHidden = Object.entries(plan.definition.fields).some(
    ([own, field]) => field.options.writeOnly && (own === name || columnFor(model, own, field) === name),
  );
  ensure(!isHidden, `A list cannot use "${whole}", which is writeOnly.`);
}

/** A column of the form's own table. */
export function ownColumn(plan: Plan, name: string): Target {
  const { model } = bindingOf(plan.definition);
  columnOf(model, name);
  ensureShown(plan, name, name);
  return { model, key: name };
}

export function targetOf(plan: Plan, name: string): Target {
  const { model, junctions } = bindingOf(plan.definition);
  if (Object.hasOwn(model.columns, name)) return ownColumn(plan, name);
  const [relation = '', column, ...more] = name.split('__');
  const via = more.length === 0 ? relatedAt(plan, relation) : undefined;
  ensure(
    via && (column !== undefined || Object.hasOwn(junctions, relation)),
    `"${name}" is neither a column of ${model.name}, nor a manyToMany entry, nor a column one relation away.`,
  );
  // Clients name a linked row as they do when they write it.
  const field = getOwn(plan.definition.fields, relation) as Field | undefined;
  const key = column ?? relationOf(field)?.keyType.column ?? via.junction?.namedBy ?? via.key;
  columnOf(via.model, key);
  ensureShown(plan, relation, name);
  if (via.gives === 'row') ensureShown(plan, via.ownKey, name);
  ensureShown(via.plan, key, name);
  return { model: via.model, key, via };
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
