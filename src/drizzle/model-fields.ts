import type { Field } from '../engine/field.ts';
import { BaseStrategy } from '../engine/strategies.ts';
import { ensure } from '../errors/definition-error.ts';
import { ModelChoiceField, ModelMultipleChoiceField } from '../fields/choice/model-choice.ts';
import { type Dict, getOwn } from '../objects.ts';
import type { Junction } from './binding.ts';
import { type Binding, columnFor } from './binding.ts';
import { type FieldClass, type FieldSpec, makeField, presenceOf, specOf } from './columns/column-field.ts';
import { CreatingField } from './links/creating-field.ts';
import { columnOf, foreignKeyTo, isAutomatic, isGenerated, isRowId, type Model, modelOf } from './model.ts';
import { queryset } from './queryset.ts';
import type { ModelOptions } from './types.ts';

/** Checks that the row exists, and cleans to its key, which is what the column holds. */
class ForeignKeyField extends ModelChoiceField {
  static override $strategy: unknown = BaseStrategy;
}

function chooseColumns(model: Model, { fields, exclude, manyToMany, overrides }: ModelOptions): string[] {
  ensure(
    fields ?? exclude,
    'ModelForm.define needs fields (a list, or "__all__") or exclude, so that no column is writable by accident.',
  );
  ensure(
    fields === undefined || fields === '__all__' || Array.isArray(fields),
    'fields must be a list of columns, or "__all__".',
  );
  for (const key of exclude ?? []) columnOf(model, key);
  const listed = Array.isArray(fields) ? (fields as string[]) : undefined;
  const replaced = Object.entries(overrides ?? {}).map(([name, field]) => columnFor(model, name, field as Field));
  return (listed ?? Object.keys(model.columns)).filter((key) => {
    if (exclude?.includes(key)) return false;
    if (getOwn(overrides, key)) return true;
    if (getOwn(manyToMany, key) || replaced.includes(key)) return false;
    const column = columnOf(model, key);
    if (!listed) return !isAutomatic(column) && (!isRowId(column) || model.foreignKeys.some((fk) => fk.key === key));
    ensure(!isGenerated(column), `Only the database can write ${model.name}.${key}. Take it out of fields.`);
    return true;
  });
}

function specFor(model: Model, key: string, ownClass: FieldClass | undefined): FieldSpec | undefined {
  const foreignKey = model.foreignKeys.find((candidate) => candidate.key === key);
  const givesKey = ownClass && ownClass !== ModelChoiceField && !(ownClass.prototype instanceof ModelChoiceField);
  if (!foreignKey || givesKey) return specOf(columnOf(model, key));
  const { table, targetKey } = foreignKey;
  return [
    ForeignKeyField,
    { queryset: queryset(table), toFieldName: targetKey, convert: (row: Dict) => row[targetKey] },
  ];
}

export function junctionsOf(model: Model, { manyToMany = {} }: ModelOptions): Record<string, Junction> {
  const entries = Object.entries(manyToMany).map(([name, { through, to, fkName, where, toFieldName, create }]) => {
    const junction = modelOf(through);
    const owner = foreignKeyTo(junction, model.table, fkName);
    const target = foreignKeyTo(junction, to, undefined, owner.key);
    const by = toFieldName ?? target.targetKey;
    const targets = modelOf(to);
    const isUnique = !toFieldName || targets.uniques.some((keys) => keys.includes(by));
    ensure(columnOf(targets, by) && isUnique, `To link by ${targets.name}.${by}, that column must be unique.`);
    ensure(!create || toFieldName, `To create rows for "${name}", name their column with toFieldName.`);
    return [name, { model: junction, owner, target, where, createsBy: create ? by : undefined }];
  });
  return Object.fromEntries(entries);
}

export interface ModelFormFields extends Pick<Binding, 'generated' | 'impliedKeys'> {
  readonly fields: Dict;
}

/** The fields of a model form: its columns, then its many-to-many relations, with `overrides` over both. */
export function fieldsOf(model: Model, options: ModelOptions, junctions: Record<string, Junction>): ModelFormFields {
  const { overrides, manyToMany = {}, labels, helpTexts, errorMessages, fieldClasses, localizedFields } = options;
  const wording = (name: string): Dict => ({
    label: getOwn(labels, name),
    helpText: getOwn(helpTexts, name),
    errorMessages: getOwn(errorMessages, name),
  });
  const columnField = (key: string): Field => {
    const ownClass = getOwn(fieldClasses, key) as FieldClass | undefined;
    const spec = specFor(model, key, ownClass);
    const fieldClass = ownClass ?? spec?.[0];
    const column = columnOf(model, key);
    ensure(
      fieldClass,
      `No field is known for ${model.name}.${key} (${column.getSQLType()}). Declare one in overrides, or exclude it.`,
    );
    const localize = localizedFields === '__all__' || localizedFields?.includes(key);
    return makeField([fieldClass, spec?.[1] ?? {}], { ...presenceOf(column), ...wording(key), localize });
  };

  const fields: Dict = {};
  for (const key of chooseColumns(model, options)) fields[key] = getOwn(overrides, key) ?? columnField(key);
  const ofColumns = (keys: readonly string[]): unknown[] =>
    keys.filter((key) => !getOwn(overrides, key)).flatMap((key) => fields[key] ?? []);
  const generated = new Set(ofColumns(Object.keys(fields).filter((key) => !getOwn(fieldClasses, key))));
  const impliedKeys = new Set(Array.isArray(options.fields) ? [] : ofColumns(model.primary));
  for (const [name, { to, where, required, create, ...given }] of Object.entries(manyToMany)) {
    const toFieldName = given.toFieldName ?? junctions[name]?.target.targetKey;
    fields[name] = makeField(
      [create ? CreatingField : ModelMultipleChoiceField, { queryset: queryset(to, { where }), toFieldName, required }],
      wording(name),
    );
  }
  Object.assign(fields, overrides);
  const named = [labels, helpTexts, errorMessages, fieldClasses].flatMap((byName) => Object.keys(byName ?? {}));
  for (const name of [...named, ...(Array.isArray(localizedFields) ? localizedFields : [])]) {
    ensure(
      name === '$body' || Object.hasOwn(fields, name),
      `The options name "${name}", which is no field of the form.`,
    );
  }
  return { fields, generated, impliedKeys };
}
