// How a row differs from cleaned data, for `serialize`.

import type { Member } from '../engine/serialize.ts';
import { relationOf } from '../fields/choice/relation.ts';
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
    nullable: member.nullable || !columnOf(model, key).notNull,
    fallback: hasKey ? (row) => row[key] : undefined,
  };
}
