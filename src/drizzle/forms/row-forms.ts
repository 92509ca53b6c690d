// A set reads and writes its rows with variants of the program's form: with an id and a mark for deletion, and without the parent.

import { cleanValue } from '../../engine/cleaning/clean-value.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import type { Meta } from '../../engine/declaring/options.ts';
import type { Field } from '../../engine/field.ts';
import { listOf } from '../../engine/writing/collections.ts';
import { itemOf } from '../../engine/writing/field-writer.ts';
import type { Writer } from '../../engine/writing/writer.ts';
import type { Outcome } from '../../errors/failure.ts';
import { BooleanField } from '../../fields/choice/boolean.ts';
import { ModelChoiceField } from '../../fields/choice/model-choice.ts';
import { AnyField } from '../../fields/container/any.ts';
import { FormField } from '../../fields/container/nested.ts';
import type { Form } from '../../form/form.ts';
import { type Dict, getOwn, isEmptyDict } from '../../objects.ts';
import { bindingOf, DELETE, type RowSet } from '../binding.ts';
import { chosenFor, type FieldFor, withOptions } from '../columns/chosen-field.ts';
import { makeField, specOf } from '../columns/column-field.ts';
import { columnOf, type Model } from '../model.ts';

const flag = /* @__PURE__ */ new BooleanField({ required: false, strict: true });

/** True, false or null for an item's mark, in any spelling of a boolean, and a failure for anything else. */
export function deleteMark(item: unknown, run: Run): Outcome {
  return cleanValue(flag, getOwn(item, DELETE), run.with({ textual: true, verbatim: false }));
}

/** Extends the program's form with other fields, and keeps its name, plus `suffix`, and its docs. */
function variantOf(form: typeof Form, suffix: string, fields: Dict, meta?: Meta): typeof Form {
  const { docs } = form.$definition.meta;
  const variant = form.extend(fields, { ...meta, docs: { ...docs, name: docs?.name && docs.name + suffix } });
  return Object.defineProperty(variant, 'name', { value: form.name + suffix });
}

function keyFieldOf(model: Model, key: string, fieldFor: FieldFor | undefined, options: Dict): Field {
  const column = columnOf(model, key);
  const spec = specOf(column);
  if (spec) return makeField(spec, options);
  const chosen = chosenFor(column, fieldFor);
  return chosen ? withOptions(chosen, { readOnly: false, ...options }) : makeField([AnyField, {}], options);
}

/** A response has the form's own fields alone, and none of the rows that cleaned data marks for deletion. */
function rowsWriter(form: typeof Form): Writer {
  const { write, describe, keys } = listOf(itemOf(new FormField({ form: form as never })));
  const kept = (rows: unknown): unknown =>
    Array.isArray(rows) ? rows.filter((row) => getOwn(row, DELETE) !== true) : rows;
  return { write: (rows, writing) => write(kept(rows), writing), describe, keys };
}

interface RowTraits extends Pick<RowSet, 'key' | 'foreignKey'> {
  readonly canDelete: boolean | undefined;
  /** Whether the form has a field for the key that clients may write. */
  readonly writableKey: boolean;
}

/** The form that cleans one row of a set, and the writer of the whole list. */
export function rowFormsOf(
  form: typeof Form,
  { key, foreignKey, canDelete, writableKey }: RowTraits,
): { rowForm: typeof Form; writer: Writer } {
  const { model, fieldFor, skipped } = bindingOf(form.$definition);
  const withoutParent: Dict = {};
  const changes: Dict = {};
  if (key && !writableKey)
    changes[key] = keyFieldOf(model, key, fieldFor, {
      required: false,
      nullable: true,
      emptyValue: null,
      strict: false,
    });
  if (canDelete) changes[DELETE] = flag;
  // The parent decides where its rows belong, whatever the client says.
  const parentNames = foreignKey ? [foreignKey.key, foreignKey.key.replace(/(_i|I)d$/, '')] : [];
  for (const name of parentNames) {
    const field = form.fields[name];
    if (field && !field.options.readOnly && (field instanceof ModelChoiceField || name === foreignKey?.key))
      withoutParent[name] = null;
  }
  const shown = { ...withoutParent };
  // A response shows the key, or a row that is sent back would be inserted again. It is optional, as a new row has none yet.
  if (key && !getOwn(form.fields, key) && skipped.includes(key))
    shown[key] = keyFieldOf(model, key, fieldFor, { readOnly: true, default: () => undefined });
  const writer = rowsWriter(isEmptyDict(shown) ? form : variantOf(form, '', shown));
  // The mark keeps its name under any `keyCase`.
  const meta = canDelete ? { mapping: { [DELETE]: DELETE } } : {};
  return { rowForm: variantOf(form, 'Row', { ...changes, ...withoutParent }, meta), writer };
}
