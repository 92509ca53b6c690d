import type { Column } from 'drizzle-orm';
import type { Run } from '../../engine/cleaning/run.ts';
import { BaseStrategy } from '../../engine/declaring/strategies.ts';
import type { Field } from '../../engine/field.ts';
import type { SchemaContext, SchemaWriter } from '../../engine/writing/json-schema.ts';
import { ensure } from '../../errors/definition-error.ts';
import { type Outcome, onValue } from '../../errors/failure.ts';
import { ModelChoiceField } from '../../fields/choice/model-choice.ts';
import { AnyField } from '../../fields/container/any.ts';
import { FieldList } from '../../fields/container/list.ts';
import { CharField } from '../../fields/text/char.ts';
import { type Dict, getOwn } from '../../objects.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { type Binding, columnFor, type Junction } from '../binding.ts';
import { chosenFor, withOptions } from '../columns/chosen-field.ts';
import { type FieldClass, type FieldSpec, makeField, presenceOf, specOf } from '../columns/column-field.ts';
import { typeOf } from '../columns/column-type.ts';
import { foreignKeyAt, type Referring } from '../foreign-keys.ts';
import { queryset } from '../lookups/queryset.ts';
import { columnOf, isAutomatic, isGenerated, isRowId, type Model } from '../model.ts';
import { linkField } from './many-to-many.ts';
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

/** A form with `readOnly` alone has no column that a client may write. */
function listedIn({ fields, exclude, readOnly }: ModelOptions): ModelOptions['fields'] {
  return fields ?? (readOnly && !exclude ? [] : undefined);
}

function chooseColumns(referring: Referring, options: ModelOptions): string[] {
  const { model } = referring;
  const { exclude, manyToMany, overrides, readOnly = [] } = options;
  const fields = listedIn(options);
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
    if (!listed) return !isAutomatic(column) && (!isRowId(column) || !!foreignKeyAt(referring, key));
    ensure(!isGenerated(column), `Only the database can write ${model.name}.${key}. Take it out of fields.`);
    return true;
  });
}

function specFor(referring: Referring, key: string, ownClass: FieldClass | undefined): FieldSpec | undefined {
  const foreignKey = foreignKeyAt(referring, key);
  const givesKey = ownClass && ownClass !== ModelChoiceField && !(ownClass.prototype instanceof ModelChoiceField);
  if (!foreignKey || givesKey) return specOf(columnOf(referring.model, key));
  const { table, targetKey } = foreignKey;
  const convert = ownClass && ((row: Dict): unknown => row[targetKey]);
  return [ForeignKeyField, { queryset: queryset(table), toFieldName: targetKey, convert }];
}

/** The column's options for an absent or empty value, unless the field sets `required`, `nullable` or `default` itself. */
function presenceFor({ options }: Field, column: Column): Dict {
  const { required, nullable, default: fallback, readOnly } = options;
  if ([required, nullable, fallback].some((option) => option !== undefined)) return {};
  return readOnly && column.notNull ? {} : presenceOf(column);
}

function unknownField(model: Model, key: string): string {
  const { sqlType, holds } = typeOf(columnOf(model, key));
  const remedy =
    holds === 'custom'
      ? 'The values of this custom type cannot be known, so choose a field for it in fieldFor or overrides'
      : 'Choose one in fieldFor or overrides';
  return `No field is known for ${model.name}.${key} (${sqlType}). ${remedy}, or exclude it.`;
}

/** The field of a `readOnly` column. A default does not make it optional, and a column of unknown type gets an `AnyField`. */
function readOnlyField(model: Model, key: string, ownClass: FieldClass | undefined, wording: Dict): Field {
  const column = columnOf(model, key);
  const [fieldClass, options] = specOf(column) ?? [AnyField, {}];
  const mayBeBlank = fieldClass === CharField || fieldClass === FieldList;
  const presence = column.notNull ? { allowEmpty: mayBeBlank } : presenceOf(column);
  return makeField([ownClass ?? fieldClass, options], { ...presence, ...wording, readOnly: true });
}

export interface ModelFormFields extends Pick<Binding, 'generated' | 'chosen' | 'skipped' | 'impliedKeys'> {
  readonly fields: Dict;
}

/** The fields of a model form: its columns, then its many-to-many relations, with `overrides` over both. */
export function fieldsOf(
  referring: Referring,
  options: ModelOptions,
  junctions: Record<string, Junction>,
): ModelFormFields {
  const { model } = referring;
  const readOnly: readonly string[] = options.readOnly ?? [];
  const {
    overrides,
    manyToMany = {},
    labels,
    helpTexts,
    errorMessages,
    fieldClasses,
    fieldFor,
    localizedFields,
  } = options;
  const wording = (name: string): Dict => ({
    label: getOwn(labels, name),
    helpText: getOwn(helpTexts, name),
    errorMessages: getOwn(errorMessages, name),
  });
  const chosen = new Set<unknown>();
  const chosenField = (key: string): Field | undefined => {
    const column = columnOf(model, key);
    const given = getOwn(fieldClasses, key) ? undefined : chosenFor(column, fieldFor);
    if (!given) return undefined;
    const isRead = readOnly.includes(key);
    const presence = isRead && column.notNull ? {} : presenceFor(given, column);
    const added = { ...presence, ...wording(key), readOnly: isRead || undefined };
    // `impliedKeys` knows a primary key by its field object, so that object must not be shared with other columns.
    const field = withOptions(given, added, model.primary.includes(key));
    chosen.add(field);
    return field;
  };
  const columnField = (key: string): Field => {
    const ownClass = getOwn(fieldClasses, key) as FieldClass | undefined;
    if (readOnly.includes(key)) return readOnlyField(model, key, ownClass, wording(key));
    const spec = specFor(referring, key, ownClass);
    const fieldClass = ownClass ?? spec?.[0];
    const column = columnOf(model, key);
    ensure(fieldClass, unknownField(model, key));
    const localize = localizedFields === '__all__' || localizedFields?.includes(key);
    return makeField([fieldClass, spec?.[1] ?? {}], { ...presenceOf(column), ...wording(key), localize });
  };

  const fields: Dict = {};
  for (const key of chooseColumns(referring, options))
    fields[key] = getOwn(overrides, key) ?? chosenField(key) ?? columnField(key);
  const ofColumns = (keys: readonly string[]): unknown[] =>
    keys.filter((key) => !getOwn(overrides, key)).flatMap((key) => fields[key] ?? []);
  const generated = new Set(
    ofColumns(Object.keys(fields).filter((key) => !getOwn(fieldClasses, key) && !chosen.has(fields[key]))),
  );
  const isListed = Array.isArray(listedIn(options));
  const impliedKeys = new Set(isListed ? [] : ofColumns(model.primary));
  const skipped = isListed ? [] : model.primary.filter((key) => !(key in fields || options.exclude?.includes(key)));
  for (const [name, entry] of Object.entries(manyToMany)) {
    const shared = { ...wording(name), readOnly: readOnly.includes(name) || entry.readOnly === true };
    fields[name] = linkField(name, entry, junctions[name] as Junction, fieldFor, shared);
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
  return { fields, generated, chosen, skipped, impliedKeys };
}
