// From the option `manyToMany` to its junctions and fields.

import type { Field } from '../../engine/field.ts';
import { ensure } from '../../errors/definition-error.ts';
import { FormFieldList } from '../../fields/container/nested.ts';
import { ensureForm } from '../../form/form.ts';
import type { Dict } from '../../objects.ts';
import { bindingOf, type Junction } from '../binding.ts';
import type { FieldFor } from '../columns/chosen-field.ts';
import { makeField } from '../columns/column-field.ts';
import { foreignKeyTo, referringOf } from '../foreign-keys.ts';
import { CreatingField } from '../links/creating-field.ts';
import { LinkField } from '../links/link-field.ts';
import { querysetOf } from '../lookups/queryset.ts';
import { columnOf, type Model, modelOf } from '../model.ts';
import { orderOf } from '../reading/order.ts';
import type { ManyToMany, ModelOptions } from './types.ts';

export function junctionsOf(model: Model, { manyToMany = {} }: ModelOptions): Record<string, Junction> {
  const entries = Object.entries(manyToMany).map(
    ([name, { through, to, fkName, where, toFieldName, create, references, orderBy }]) => {
      const junction = referringOf(modelOf(through), references);
      const owner = foreignKeyTo(junction, model.table, fkName);
      const target = foreignKeyTo(junction, to, undefined, owner.key);
      const by = toFieldName ?? target.targetKey;
      const targets = modelOf(to);
      const isUnique = !toFieldName || targets.uniques.some((keys) => keys.includes(by));
      ensure(columnOf(targets, by) && isUnique, `To link by ${targets.name}.${by}, that column must be unique.`);
      orderOf(targets, orderBy);
      ensure(!create || toFieldName, `To create rows for "${name}", name their column with toFieldName.`);
      return [
        name,
        { model: junction.model, owner, target, where, namedBy: by, createsBy: create ? by : undefined, orderBy },
      ];
    },
  );
  return Object.fromEntries(entries);
}

export function linkField(
  name: string,
  entry: ManyToMany,
  junction: Junction,
  fieldFor: FieldFor | undefined,
  shared: Dict,
): Field {
  const { to, where, required, create, maxLength, form, toFieldName = junction.target.targetKey } = entry;
  if (form) {
    ensure(shared.readOnly, `To write the rows of "${name}" with a form, list it in readOnly.`);
    const { model } = bindingOf(ensureForm(form, 'form').$definition);
    ensure(model.table === to, `The form of "${name}" must be a model form of the table that it leads to.`);
    return makeField([FormFieldList, { form, allowEmpty: true }], shared);
  }
  const rows = querysetOf({ model: modelOf(to), where, fieldFor });
  return makeField(
    [create ? CreatingField : LinkField, { queryset: rows, toFieldName, required, maxLength, junction }],
    shared,
  );
}
