// How a row differs from cleaned data, for `serialize`.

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
    write: key === name || hasKey ? writerOfColumn(member, targetKey) : member.write,
    nullable: member.nullable || !columnOf(model, key).notNull,
    fallback: hasKey ? (row) => row[key] : undefined,
  };
}

/**
 * Writes the value of a column that refers to `targetKey`. Without a foreign key, the column holds what
 * clients send. The field itself cannot know either, as other forms may share it.
 */
function writerOfColumn({ field, write }: Member, targetKey: string | undefined): Member['write'] {
  const relation = field.$shape.kind ? undefined : relationOf(field);
  if (!relation) return write;
  const { keyType, idType } = relation;
  const held = targetKey ?? keyType.column;
  if (held === keyType.column && !idType) return write;
  return (value) => {
    if (!isKey(value) || value === (field.options as { emptyValue?: unknown }).emptyValue) return write(value);
    if (held !== keyType.column) throw relation.needsRow(value, held);
    if (!targetKey && idType && keyType.holds(value) === false) throw relation.needsRow(value, idType.column);
    return write({ [held]: value });
  };
}
