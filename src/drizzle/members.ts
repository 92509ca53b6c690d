// How a row differs from cleaned data, for `serialize`.

import type { Field } from '../engine/field.ts';
import type { Member } from '../engine/serialize.ts';
import { isKey, relationOf } from '../fields/choice/relation.ts';
import { columnFor, type Junction, setOf } from './binding.ts';
import { columnOf, type Model } from './model.ts';

/** A row has columns alone: it may lack its links and inline rows, and has a foreign key under the column's name. */
export function describeMember(model: Model, junctions: Readonly<Record<string, Junction>>, member: Member): Member {
  const { name, field } = member;
  if (setOf(field) || Object.hasOwn(junctions, name)) return { ...member, needed: false };
  const key = columnFor(model, name, field);
  if (!key) return member;
  const targetKey = model.foreignKeys.find((foreignKey) => foreignKey.key === key)?.targetKey;
  const hasKey = key !== name && (targetKey ?? 'id') === relationOf(field)?.keyType.column;
  return {
    ...member,
    field: key === name || hasKey ? forColumn(field, targetKey) : field,
    nullable: member.nullable || !columnOf(model, key).notNull,
    fallback: hasKey ? (row) => row[key] : undefined,
  };
}

/**
 * The field as it writes the value of a column that refers to `targetKey`. Without a foreign key, the column holds what
 * clients send. The field itself cannot know either, as other forms may share it.
 */
function forColumn(field: Field, targetKey: string | undefined): Field {
  const relation = field.$shape.kind ? undefined : relationOf(field);
  if (!relation) return field;
  const { keyType, idType } = relation;
  const held = targetKey ?? keyType.column;
  if (held === keyType.column && !idType) return field;
  const serialize = (value: unknown): unknown => {
    if (!isKey(value) || value === (field.options as { emptyValue?: unknown }).emptyValue)
      return field.serialize(value);
    if (held !== keyType.column) throw relation.needsRow(value, held);
    if (!targetKey && idType && keyType.holds(value) === false) throw relation.needsRow(value, idType.column);
    return field.serialize({ [held]: value });
  };
  return Object.assign(Object.create(field), { serialize, jsonSchema: field.jsonSchema.bind(field) });
}
