import { type Column, type SQL, sql } from 'drizzle-orm';
import type { Field } from '../../engine/field.ts';
import { fail } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { CharField } from '../../fields/text/char.ts';
import type { Dict } from '../../objects.ts';
import { toValidator } from '../../validators/callable.ts';
import { makeField } from '../columns/column-field.ts';
import type { Dialect } from '../model.ts';

const MOST_WORDS = 10;
const MOST_CHARACTERS = 200;

export const wordsOf = (text: string): string[] => [...new Set(text.split(/\s+/).filter(Boolean))];

/** The field of text to look for. */
export function textField(options: Dict): Field {
  return makeField([CharField, { maxLength: MOST_CHARACTERS }], options);
}

export function searchField(): Field {
  const isShort = toValidator((text: string) =>
    wordsOf(text).length > MOST_WORDS ? fail(messages.tooManyWords, { max: MOST_WORDS }) : undefined,
  );
  return textField({ required: false, validators: [isShort] });
}

/** It takes none of D1's 100 parameters, which many words in many columns would use up. */
function sqliteText(text: string): SQL {
  const hex = Array.from(new TextEncoder().encode(text), (byte) => byte.toString(16).padStart(2, '0')).join('');
  return sql.raw(`cast(x'${hex}' as text)`);
}

/** Whether a column has the text in any letter case. LIKE would need escapes, and D1 allows it only 50 bytes. */
export function containing(dialect: Dialect, column: Column, text: string): SQL {
  if (dialect === 'sqlite') return sql`instr(lower(${column}), lower(${sqliteText(text)})) > 0`;
  // The column's own collation may fold no letters but ASCII's, or not allow a search.
  if (dialect === 'pg') return sql`strpos(lower(${column}::text collate "default"), lower(${text}::text)) > 0`;
  const folded = (value: unknown): SQL => sql`lower(convert(${value} using utf8mb4)) collate utf8mb4_bin`;
  return sql`instr(${folded(column)}, ${folded(text)}) > 0`;
}
