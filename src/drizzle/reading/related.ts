// The ways from a form's row to other rows.

import type { SQL } from 'drizzle-orm';
import type { Plan } from '../../engine/declaring/plan.ts';
import type { Field } from '../../engine/field.ts';
import { membersOf } from '../../engine/writing/members.ts';
import { ensure } from '../../errors/definition-error.ts';
import { relationOf } from '../../fields/choice/relation.ts';
import { getOwn } from '../../objects.ts';
import { type Binding, bindingOf, foreignKeyNamed, type Junction, modelPlanIn, setOf } from '../binding.ts';
import type { ForeignKey } from '../foreign-keys.ts';
import { originOf, type Where } from '../lookups/queryset.ts';
import { type Model, modelOf } from '../model.ts';
import { orderOf } from './order.ts';

/** The rows of `model` whose `key` is the row's `ownKey`, or is linked to that through a junction. */
export interface Related {
  readonly name: string;
  readonly ownKey: string;
  readonly model: Model;
  readonly key: string;
  readonly junction?: Junction;
  /** What the row gets under `name`: one row or null, a list of rows, or a list of their keys. */
  readonly gives: 'row' | 'rows' | 'keys';
  readonly where?: Where | undefined;
  readonly order: readonly SQL[];
  /** The form that writes those rows, if one does. */
  readonly plan: Plan | undefined;
}

function ofForeignKey(name: string, { key, table, targetKey }: ForeignKey, plan: Plan | undefined): Related {
  return { name, ownKey: key, model: modelOf(table), key: targetKey, gives: 'row', order: [], plan };
}

function ofLinks(name: string, junction: Junction, field: Field | undefined): Related {
  const model = modelOf(junction.target.table);
  const origin = field && originOf(field);
  const item = field?.$shape.item?.(0);
  return {
    name,
    ownKey: junction.owner.targetKey,
    model,
    key: junction.target.targetKey,
    junction,
    gives: relationOf(field) || relationOf(item) || item?.$shape.kind === 'object' ? 'rows' : 'keys',
    where: origin?.model === model ? origin.where : junction.where,
    order: orderOf(model, junction.orderBy),
    plan: modelPlanIn(item),
  };
}

/** The relation of that name: an inline set, a many-to-many entry, or a foreign key with or without a field. */
export function relatedAt(plan: Plan, name: string): Related | undefined {
  const binding = bindingOf(plan.definition);
  const field = getOwn(plan.definition.fields, name) as Field | undefined;
  const set = setOf(field);
  if (field && set?.foreignKey) {
    const { model, foreignKey, rowPlan } = set;
    const { queryset, orderBy } = field.options as { queryset?: unknown; orderBy?: string };
    const origin = originOf(field);
    ensure(
      !queryset || origin?.model === model,
      `To read "${name}", its queryset must be queryset(table, { where }), as no other shows which rows it leaves out.`,
    );
    const order = orderOf(model, orderBy);
    return {
      name,
      ownKey: foreignKey.targetKey,
      model,
      key: foreignKey.key,
      gives: 'rows',
      where: origin?.where,
      order,
      plan: rowPlan,
    };
  }
  const junction = getOwn(binding.junctions, name) as Junction | undefined;
  if (junction) return ofLinks(name, junction, field);
  const foreignKey = foreignKeyNamed(binding, name);
  if (!foreignKey) return undefined;
  // A filter may say `artistId` where the nested form's field is `artist`. That form's scope must still apply.
  const following = Object.entries(plan.definition.fields).filter(
    ([own]) => !field?.$shape.plan && foreignKeyNamed(binding, own) === foreignKey,
  );
  const [nested] = [field, ...following.map(([, each]) => each)].flatMap((each) => modelPlanIn(each) ?? []);
  return ofForeignKey(name, foreignKey, nested);
}

/** Whether a response needs more for a member than the row's own column has. */
function isLoaded(binding: Binding, name: string, field: Field): boolean {
  if (field.options.from || Object.hasOwn(binding.annotations, name)) return false;
  if (setOf(field) || Object.hasOwn(binding.junctions, name)) return true;
  const foreignKey = foreignKeyNamed(binding, name);
  const nested = field.options.readOnly ? modelPlanIn(field) : undefined;
  if (nested && (foreignKey || !Object.hasOwn(binding.model.columns, name))) {
    const { model } = bindingOf(nested.definition);
    ensure(
      foreignKey?.table === model.table,
      `To load "${name}", ${binding.model.name} needs a foreign key "${name}Id" or "${name}_id" to ${model.name}.`,
    );
    return true;
  }
  // Clients may know the row by another column than the one that the foreign key has.
  const column = field.$shape.kind ? undefined : relationOf(field)?.keyType.column;
  return !!foreignKey && !!column && column !== foreignKey.targetKey;
}

/** The relations that a form's response has. */
export function relationsOf(plan: Plan): Related[] {
  const binding = bindingOf(plan.definition);
  return membersOf(plan).flatMap(({ name, field }) => (isLoaded(binding, name, field) && relatedAt(plan, name)) || []);
}
