// How a row differs from cleaned data, for `serialize`.

import { recipeOf } from '../../engine/declaring/recipe.ts';
import type { Member } from '../../engine/writing/members.ts';
import { mayBeNull } from '../../engine/writing/nulls.ts';
import { isKey, relationOf } from '../../fields/choice/relation.ts';
import type { Dict } from '../../objects.ts';
import { type Binding, columnFor, foreignKeyNamed, relatedIn, setOf } from '../binding.ts';
import { foreignKeyAt } from '../foreign-keys.ts';
import { columnOf } from '../model.ts';

/** A row has columns alone: it may lack its links and inline rows, and has a foreign key under the column's name. */
export function describeMember(binding: Binding, member: Member, verbatim: boolean): Member {
  const { model, junctions } = binding;
  const { name, field } = member;
  // Null links or rows are left out. Written as an empty list, they could clear the links when a client sends them back.
  if (setOf(field) || Object.hasOwn(junctions, name))
    return { ...member, needed: verbatim, nullable: false, skipsNull: true };
  const followed = field.options.readOnly && !field.options.from && field.$shape.plan && foreignKeyNamed(binding, name);
  if (followed) {
    const nullable = member.nullable || (!member.skipsNull && !columnOf(model, followed.key).notNull);
    return { ...member, nullable, read: followed.key === name ? (row) => rowOrKey(row, name) : member.read };
  }
  const key = field.options.from ? undefined : columnFor(model, name, field);
  if (!key) return member;
  const foreignKey = foreignKeyAt(binding, key);
  const targetKey = foreignKey?.targetKey;
  const hasKey = key !== name && (targetKey ?? 'id') === relationOf(field)?.keyType.column;
  return {
    ...member,
    write: key === name || hasKey ? writerOfColumn(member, targetKey) : member.write,
    // A generated field's default function only leaves it absent, so it does not make the member nullable.
    nullable:
      !member.skipsNull &&
      (!columnOf(model, key).notNull ||
        mayBeNull(field, { verbatim }) ||
        (member.nullable && (recipeOf(field).changesType || !!field.$takesNull))),
    read: hasKey
      ? (row) => (row[name] === undefined ? row[key] : row[name])
      : foreignKey && key === name && relationOf(field)
        ? (row) => rowOrKey(row, name)
        : member.read,
  };
}

function rowOrKey(row: Dict, key: string): unknown {
  const related = relatedIn(row, key);
  return related === undefined ? row[key] : related;
}

/**
 * Writes the value of a column that refers to `targetKey`. Without a foreign key, the column holds the key that clients
 * send. The field cannot work this out itself, because forms of other tables may share it.
 */
function writerOfColumn({ field, write }: Member, targetKey: string | undefined): Member['write'] {
  const relation = field.$shape.kind ? undefined : relationOf(field);
  if (!relation) return write;
  const { keyType, idType } = relation;
  const held = targetKey ?? keyType.column;
  if (held === keyType.column && !idType) return write;
  return (value, writing) => {
    if (!isKey(value) || value === (field.options as { emptyValue?: unknown }).emptyValue) return write(value, writing);
    if (held !== keyType.column) throw relation.needsRow(value, held);
    if (!targetKey && idType && keyType.holds(value) === false) throw relation.needsRow(value, idType.column);
    return write({ [held]: value }, writing);
  };
}
