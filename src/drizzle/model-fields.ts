import type { Field } from '../engine/field.ts';
import type { SchemaContext, SchemaWriter } from '../engine/json-schema.ts';
import type { Run } from '../engine/run.ts';
import { BaseStrategy } from '../engine/strategies.ts';
import { ensure } from '../errors/definition-error.ts';
import { type Outcome, onValue } from '../errors/failure.ts';
import { ModelChoiceField } from '../fields/choice/model-choice.ts';
import { AnyField } from '../fields/container/any.ts';
import { FieldList } from '../fields/container/list.ts';
import { CharField } from '../fields/text/char.ts';
import { type Dict, getOwn } from '../objects.ts';
import type { JsonSchema } from '../validators/checks.ts';
import type { Junction } from './binding.ts';
import { type Binding, columnFor } from './binding.ts';
import { type FieldClass, type FieldSpec, makeField, presenceOf, specOf } from './columns/column-field.ts';
import { CreatingField } from './links/creating-field.ts';
import { LinkField } from './links/link-field.ts';
import { columnOf, foreignKeyTo, isAutomatic, isGenerated, isRowId, type Model, modelOf } from './model.ts';
import { queryset } from './queryset.ts';
import type { ModelOptions } from './types.ts';

/** Checks that the row exists, and cleans to its key, which is what the column holds. */
class ForeignKeyField extends ModelChoiceField {
  static override $strategy: unknown = BaseStrategy;

  override $describe(context: SchemaContext): JsonSchema {
    return context.side === 'cleaned'
      ? this.$relation.writer.describe(context as SchemaWriter)
      : super.$describe(context);
  }

  override $parse(value: unknown, run: Run): Outcome<object> {
    return onValue(super.$parse(value, run), (row) => (row as Dict)[this.$relation.keyType.column] as object);
  }
}

function chooseColumns(
  model: Model,
  { fields, exclude, manyToMany, overrides, readOnly = [] }: ModelOptions,
): string[] {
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
  const replaced = Object.entries(overrides ?? {}).map(([name, field]) =>
    (field as Field).options?.readOnly ? undefined : columnFor(model, name, field as Field),
  );
  // The key comes first, as in a row.
  const isKey = (key: string): boolean => model.primary.includes(key);
  const named = listed && new Set([...readOnly.filter(isKey), ...listed, ...readOnly]);
  for (const key of readOnly) if (!getOwn(overrides, key) && !getOwn(manyToMany, key)) columnOf(model, key);
  return [...(named ?? Object.keys(model.columns))].filter((key) => {
    if (readOnly.includes(key)) return !getOwn(manyToMany, key);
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
  const convert = ownClass && ((row: Dict): unknown => row[targetKey]);
  return [ForeignKeyField, { queryset: queryset(table), toFieldName: targetKey, convert }];
}

/** A row always has such a column, whatever its default, and any type of column can be written out. */
function readOnlyField(model: Model, key: string, ownClass: FieldClass | undefined, wording: Dict): Field {
  const column = columnOf(model, key);
  const [fieldClass, options] = specOf(column) ?? [AnyField, {}];
  const mayBeBlank = fieldClass === CharField || fieldClass === FieldList;
  const presence = column.notNull ? { allowEmpty: mayBeBlank } : presenceOf(column);
  return makeField([ownClass ?? fieldClass, options], { ...presence, ...wording, readOnly: true });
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
  const readOnly: readonly string[] = options.readOnly ?? [];
  const { overrides, manyToMany = {}, labels, helpTexts, errorMessages, fieldClasses, localizedFields } = options;
  const wording = (name: string): Dict => ({
    label: getOwn(labels, name),
    helpText: getOwn(helpTexts, name),
    errorMessages: getOwn(errorMessages, name),
  });
  const columnField = (key: string): Field => {
    if (readOnly.includes(key))
      return readOnlyField(model, key, getOwn(fieldClasses, key) as FieldClass | undefined, wording(key));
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
      [
        create ? CreatingField : LinkField,
        { queryset: queryset(to, { where }), toFieldName, required, junction: junctions[name] },
      ],
      { ...wording(name), readOnly: readOnly.includes(name) },
    );
  }
  Object.assign(fields, overrides);
  for (const name of readOnly) {
    ensure(
      (fields[name] as Field).options.readOnly,
      `"${name}" is declared in overrides, so give that field readOnly: true.`,
    );
  }
  const named = [labels, helpTexts, errorMessages, fieldClasses].flatMap((byName) => Object.keys(byName ?? {}));
  for (const name of [...named, ...(Array.isArray(localizedFields) ? localizedFields : [])]) {
    ensure(
      name === '$body' || Object.hasOwn(fields, name),
      `The options name "${name}", which is no field of the form.`,
    );
  }
  return { fields, generated, impliedKeys };
}
