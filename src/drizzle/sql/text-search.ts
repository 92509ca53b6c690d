import { type Column, type SQL, sql } from 'drizzle-orm';
import type { Dialect } from '../model.ts';

/** Text as a hex literal. As parameters, many words in many columns would exceed D1's limit of 100. */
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
