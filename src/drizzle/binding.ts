import type { SQLWrapper } from 'drizzle-orm';
import type { Run } from '../engine/cleaning/run.ts';
import type { Definition } from '../engine/declaring/definition.ts';
import type { Entry, Plan } from '../engine/declaring/plan.ts';
import type { Field } from '../engine/field.ts';
import { ensure } from '../errors/definition-error.ts';
import { relationOf } from '../fields/choice/relation.ts';
import { type Dict, ignore } from '../objects.ts';
import type { FieldFor } from './columns/chosen-field.ts';
import { type ForeignKey, foreignKeyAt, type Referring } from './foreign-keys.ts';
import type { Stretch } from './lookups/ahead.ts';
import type { Where } from './lookups/queryset.ts';
import type { Model } from './model.ts';
import type { OrderBy } from './reading/order.ts';

/** A many-to-many relation: the junction table, and its keys to the form's row and to the chosen rows. */
export interface Junction {
  readonly model: Model;
  readonly owner: ForeignKey;
  readonly target: ForeignKey;
  /** Narrows the rows that may be chosen. */
  readonly where: Where | undefined;
  /** The column by which clients name a row. */
  readonly namedBy: string;
  /** The column by which missing rows are made, if they are. */
  readonly createsBy: string | undefined;
  readonly orderBy: OrderBy | undefined;
}

// biome-ignore lint/suspicious/noExplicitAny: the function may declare the type of its extras, or leave it out
export type Annotation = (extras: any) => SQLWrapper;

/** What ties a form class to its table. Subclasses inherit it with the rest of the definition. */
export interface Binding extends Referring {
  readonly junctions: Readonly<Record<string, Junction>>;
  /** The fields that were generated from their columns. They enforce the column's rules themselves. */
  readonly generated: ReadonlySet<unknown>;
  /** The fields that `fieldFor` has chosen. */
  readonly chosen: ReadonlySet<unknown>;
  readonly fieldFor: FieldFor | undefined;
  /** Primary key columns that were left out of the form only because the database numbers them. */
  readonly skipped: readonly string[];
  /** The fields of the primary key that the program has not listed by name. */
  readonly impliedKeys: ReadonlySet<unknown>;
  /** SQL that loading selects, by the name of its field. */
  readonly annotations: Readonly<Record<string, Annotation>>;
  /** The names in the form's `readOnly` option. */
  readonly readOnly: readonly string[];
  /** The program's messages for errors of the form as a whole, by code. */
  readonly formMessages: Readonly<Record<string, string>> | undefined;
}

export interface ModelDefinition extends Definition {
  readonly binding: Binding;
}

export function bindingOf(definition: Definition | undefined): Binding {
  const binding = (definition as ModelDefinition | undefined)?.binding;
  ensure(binding, 'Expected a class from ModelForm.define().', 'not_form');
  return binding;
}

/** The column that a field is saved in: the one of its name or, for a field `artist` that gives a row, `artistId`. */
export function columnFor({ columns }: Model, name: string, field: Field | undefined): string | undefined {
  if (field && setOf(field)) return undefined;
  const givesRow = relationOf(field) && !field?.$shape.kind;
  return (givesRow ? [name, `${name}Id`, `${name}_id`] : [name]).find((key) => Object.hasOwn(columns, key));
}

/** The foreign key that a name stands for: its column's own or, for `artist`, `artistId`. */
export function foreignKeyNamed(binding: Binding, name: string): ForeignKey | undefined {
  const key = [name, `${name}Id`, `${name}_id`].find((each) => Object.hasOwn(binding.model.columns, each));
  return key === undefined ? undefined : foreignKeyAt(binding, key);
}

/** The form of a field that holds one object, if that is a model form. */
export function modelPlanIn(field: Field | undefined): Plan | undefined {
  const plan = field?.$shape.tagName ? undefined : field?.$shape.plan?.(ignore);
  return plan && 'binding' in plan.definition ? plan : undefined;
}

/** Where a loaded row keeps a related row whose field has the foreign key's own name, so that the column keeps its value. */
export const RELATED: unique symbol = Symbol('related');

/** The related row that was loaded for a column, unless the column has been given another value since. */
export function relatedIn(row: Dict, key: string): Dict | null | undefined {
  const loaded = (row as { [RELATED]?: Record<string, { of: unknown; related: Dict | null }> })[RELATED]?.[key];
  return loaded && loaded.of === row[key] ? loaded.related : undefined;
}

/** The field that a column is saved from. */
export function entryFor(plan: Plan, key: string): Entry | undefined {
  const { model } = bindingOf(plan.definition);
  return plan.entries.find(({ name, field }) => columnFor(model, name, field) === key);
}

/** What saving needs to know of a field that is a set of rows. */
export interface RowSet {
  readonly model: Model;
  /** The column that leads to the parent, in an inline set. */
  readonly foreignKey: ForeignKey | undefined;
  /** The column that names a row. Without one, rows can only be added. */
  readonly key: string | undefined;
  readonly minNum: number;
  readonly maxNum: number;
  readonly rowPlan: Plan;
  /** Whether these items alone are more than `maxNum`. */
  isOverfull(items: unknown[], run: Run): boolean;
  /** The queries that cleaning these items will need. */
  lookupsFor(items: unknown[], run: Run): Stretch;
  /** The stored row that cleaned data names. */
  instanceOf(data: Dict, run: Run, parent: Dict | undefined): Dict | undefined;
}

/** The key that marks a row for deletion. */
export const DELETE = 'DELETE';

export function setOf(field: object | undefined): RowSet | undefined {
  return field && 'rowPlan' in field ? (field as RowSet) : undefined;
}
