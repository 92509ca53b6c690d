// Turns a database's refusal at write time into the errors that validation would have given.

import { sql } from 'drizzle-orm';
import type { Message } from '../../errors/catalogue.ts';
import { ensure, FormDefinitionError } from '../../errors/definition-error.ts';
import { BODY, Failure, type Fault, fail } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { entryFor } from '../binding.ts';
import { newTargetsOf } from '../links/link-changes.ts';
import { columnOf, type Model } from '../model.ts';
import { type Complaint, complaintOf, sizeOf } from '../sql/complaint.ts';
import { inTurn } from '../sql/turns.ts';
import { attemptSave, type Save, TrialPassed } from './attempt.ts';
import { failureOf } from './check.ts';
import { claimsOf, faultOf, findTaken } from './unique.ts';
import { faultAt, faultAtField, knownValue, type Write } from './write.ts';

export async function explain(complaint: Complaint, save: Save, extras: object): Promise<Failure | undefined> {
  switch (complaint.kind) {
    case 'unique':
      return explainUnique(complaint, save, extras);
    case 'exclusion':
      return blame(complaint, save, (write, keys) => faultAt(write, keys, messages.brokenConstraint));
    case 'size':
      return explainSize(complaint, save);
    case 'null':
      return explainNull(complaint, save);
    case 'rule':
      return fail(messages.brokenConstraint, undefined, [BODY]);
    default:
      return undefined;
  }
}

/** Drizzle's `casing` may write `workEmail` as `work_email`. */
const bare = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

const isWritten = (write: Write): boolean => write.action === 'insert' || write.action === 'update';

function isOfTable(model: Model, { table }: Complaint): boolean {
  return table === undefined || bare(table) === bare(model.name);
}

/** The columns that a piece of SQL names. Its strings, functions and casts are no columns. */
function columnsIn(text: string, model: Model): string[] {
  const names =
    text.replace(/'[^']*'|[\w$]+\s*\(|::[\w ]+|\bcollate\s+\S+/gi, ' ').match(/"[^"]+"|`[^`]+`|[\p{L}\p{N}_$]+/gu) ??
    [];
  const wanted = new Set(names.map(bare));
  return Object.keys(model.columns).filter((key) => wanted.has(bare(columnOf(model, key).name)));
}

/** The columns that the name of an index spells out. `work_email` does not also stand for `email`. */
function columnsInName(name: string, model: Model): string[] {
  const words = name
    .toLowerCase()
    .replace(model.name.toLowerCase(), '')
    .split(/[^\p{L}\p{N}]+/u);
  const found: string[] = [];
  for (let start = 0; start < words.length; start++) {
    for (let end = words.length; end > start; end--) {
      const keys = columnsIn(words.slice(start, end).join(''), model);
      if (keys.length === 0) continue;
      found.push(...keys);
      start = end - 1;
    }
  }
  return found;
}

function columnsOf({ columns, constraint = '' }: Complaint, model: Model): string[] {
  return columns === undefined ? columnsInName(constraint, model) : columnsIn(columns, model);
}

/** Looks up an index's columns in the catalogue. MySQL's errors name only the index, as do SQLite's for one on an expression. */
async function withDefinition(complaint: Complaint, { db, writes }: Save): Promise<Complaint> {
  const { constraint, columns } = complaint;
  const dialect = writes[0]?.model.dialect;
  if (columns !== undefined || constraint === undefined || dialect === 'pg') return complaint;
  const query =
    dialect === 'sqlite'
      ? db.select({ table: sql`tbl_name`, text: sql`sql` }).from(sql`sqlite_master`).where(sql`name = ${constraint}`)
      : db
          .select({ table: sql`table_name`, text: sql`column_name` })
          .from(sql`information_schema.statistics`)
          .where(sql`table_schema = database() and index_name = ${constraint}`);
  const rows = (await inTurn(db, async () => query)).filter(
    ({ table, text }) => text && writes.some(({ model }) => model.name === table),
  );
  if (new Set(rows.map(({ table }) => table)).size !== 1) return complaint;
  const terms = rows.map(({ text }) => String(text).replace(/^create[^(]*|\bwhere\b.*/gis, ''));
  return { ...complaint, table: String(rows[0]?.table), columns: terms.join() };
}

async function explainUnique(complaint: Complaint, save: Save, extras: object): Promise<Failure> {
  const { writes, links } = save;
  // Repeating the unique checks finds every row and field at fault. A driver's message names one at most.
  const deleted = writes.filter((write) => write.action === 'delete');
  const claims = writes.flatMap((write) => claimsOf(write));
  const taken = await findTaken(extras, claims, deleted, new Map());
  if (taken.size > 0) return failureOf(claims.filter((claim) => taken.has(claim))) as Failure;
  const defined = await withDefinition(complaint, save);
  const created = newTargetsOf(links).find(({ model }) => isOfTable(model, defined));
  if (created && !writes.some((write) => write.model === created.model)) {
    return new Failure([faultAtField(...created.askedBy, messages.notUnique)]);
  }
  return blame(defined, save, faultOf, messages.notUnique);
}

/** Finds the row and the columns that a constraint has refused. */
async function blame(
  complaint: Complaint,
  save: Save,
  faultFor: (write: Write, keys: string[]) => Fault,
  fallback: Message = messages.brokenConstraint,
): Promise<Failure> {
  const suspects = save.writes.filter((write) => isWritten(write) && isOfTable(write.model, complaint));
  const write = await firstToFail(suspects, save).catch(() => undefined);
  return write ? new Failure([faultFor(write, columnsOf(complaint, write.model))]) : fail(fallback, undefined, [BODY]);
}

/** No driver says which row of a statement has failed, so a binary search finds it, in trial saves that are rolled back. */
async function firstToFail(suspects: readonly Write[], { db, writes }: Save): Promise<Write | undefined> {
  const failsUpTo = async (last: Write): Promise<boolean> => {
    const end = writes.indexOf(last);
    const part = writes.filter((write, index) => index <= end || write.action === 'delete');
    const error = await attemptSave({ db, writes: part, groups: [], links: [], trial: true }, true).catch(
      (thrown) => thrown,
    );
    if (error instanceof TrialPassed) return false;
    if (complaintOf(error)) return true;
    throw error;
  };
  let [low, high] = [0, suspects.length - 1];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (await failsUpTo(suspects[middle] as Write)) high = middle;
    else low = middle + 1;
  }
  return suspects[low];
}

/** The largest value is the one to shorten: in the columns that the database names, if it names any. */
function explainSize(complaint: Complaint, { writes, links }: Save): Failure | undefined {
  const cells = writes
    .filter((write) => isWritten(write) && isOfTable(write.model, complaint))
    .flatMap((write) => {
      const named = columnsOf(complaint, write.model);
      return Object.entries(write.values).map(([key, value]) => ({
        named: named.includes(key),
        size: sizeOf(value),
        fault: (): Fault => faultAt(write, [key], messages.tooLargeToStore),
      }));
    });
  for (const { model, name, askedBy } of newTargetsOf(links)) {
    const fault = (): Fault => faultAtField(...askedBy, messages.tooLargeToStore);
    if (isOfTable(model, complaint)) cells.push({ named: false, size: sizeOf(name), fault });
  }
  const [largest] = cells
    .filter(({ size }) => size > 0)
    .sort((a, b) => Number(b.named) - Number(a.named) || b.size - a.size);
  return largest && new Failure([largest.fault()]);
}

function explainNull(complaint: Complaint, save: Save): Failure | undefined {
  const lacking = save.writes
    .filter((write) => isWritten(write) && isOfTable(write.model, complaint))
    .flatMap((write) =>
      columnsOf(complaint, write.model)
        .filter((key) => (knownValue(write, key) ?? null) === null && key !== write.parent?.foreignKey.key)
        .map((key) => ({ write, key })),
    );
  const faults = lacking
    .filter(({ write, key }) => entryFor(write.plan, key))
    .map(({ write, key }) => faultAt(write, [key], messages.required));
  if (faults.length > 0) return new Failure(faults);
  // A column that is no field is the program's to fill in, so its null is the program's error.
  const [first] = lacking;
  if (first) {
    const remedy = first.write.parent
      ? "set it in the row's clean(), as values are the parent's"
      : 'pass it to save in values';
    throw new FormDefinitionError(
      `${first.write.model.name}.${first.key} cannot be null, and is no field. List it in fields, give it a default, or ${remedy}.`,
    );
  }
  const linked = [
    ...save.groups.map(({ junction }) => junction.model),
    ...newTargetsOf(save.links).map(({ model }) => model),
  ];
  for (const model of linked.filter((each) => isOfTable(each, complaint))) {
    const [key] = columnsOf(complaint, model);
    ensure(!key, `${model.name}.${key} cannot be null, and a link brings no values for it. Give it a default.`);
  }
  return undefined;
}
