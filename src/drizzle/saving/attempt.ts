// One try at writing a save, all or nothing. PostgreSQL and MySQL lock the rows and then read them. SQLite has no row
// locks, and in a batch no reads, so there the reads come first, and guards check that they still hold.

import { BODY, fail } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { diffLinks, isRead, type LinkChanges, type LinkGroup, readGroup } from '../links/link-changes.ts';
import type { ReadBack } from '../reading/read-back.ts';
import {
  type Database,
  isTransaction,
  runBatch,
  runEach,
  runTransaction,
  type Statement,
  takesBatches,
} from '../sql/database.ts';
import { inTurn } from '../sql/turns.ts';
import {
  countFault,
  countsExpected,
  findGone,
  rowsExpected,
  SaveConflict,
  verify,
  verifyCounts,
} from './expectations.ts';
import type { ReplacedFiles } from './files.ts';
import { failedGuard, guardFiles, guardReads, guardRows, guardWrites, takeBack } from './guards.ts';
import { Statements } from './statements.ts';
import { reviveKept } from './updates.ts';
import type { Write } from './write.ts';

export interface Save {
  readonly db: Database;
  /** Parents come before their children. */
  readonly writes: readonly Write[];
  groups: readonly LinkGroup[];
  readonly replaced?: ReplacedFiles;
  readonly readBack?: ReadBack | undefined;
  /** Set for a trial run, which `explain` uses to find the failing row. It is always rolled back. */
  readonly trial?: true;
  /** The changes to links, once a try has worked them out. */
  links: readonly LinkChanges[];
  /** Set once the unchanged rows have been read again, and differ only in spelling. The next try then skips their guard. */
  trustsKept?: boolean;
}

/** A trial has met no error. */
export class TrialPassed extends Error {}

export async function attemptSave(save: Save, isFirst: boolean): Promise<void> {
  const { db } = save;
  if (save.writes.length === 0) return;
  try {
    const guarded = save.writes[0]?.model.dialect === 'sqlite';
    await inTurn(db, () =>
      guarded ? writeGuarded(save, isFirst) : runTransaction(db, (within) => locking(within, save)),
    );
  } catch (error) {
    for (const write of save.writes) write.row = undefined;
    throw error;
  }
}

function* locking(db: Database, save: Save): Generator<Statement> {
  const { writes, groups } = save;
  // In the program's own transaction, MySQL's plain reads would see the rows as they were at its start.
  const lockReads = writes[0]?.model.dialect === 'mysql' && isTransaction(save.db);
  yield* verify(db, writes, lockReads);
  reviveKept(writes);
  yield* save.replaced?.statements(db, true) ?? [];
  for (const group of groups) yield* readGroup(db, group, lockReads);
  save.links = diffLinks(groups);
  const statements = new Statements(db, writes, save.links);
  yield* statements.removals();
  if (writes.some((write) => write.action === 'delete')) {
    const lost = new Set<Write>();
    yield* findGone(db, rowsExpected(writes.filter((write) => write.action !== 'delete')), lost, statements.rowOf);
    if (lost.size > 0) throw cascadeConflict();
    yield* verifyCounts(db, writes, lockReads, () => false);
  }
  yield* statements.additions();
  if (save.trial) throw new TrialPassed();
  yield* save.readBack?.statements(db, statements.keyOf) ?? [];
}

/** A deletion would take along a row that the payload keeps. */
function cascadeConflict(): SaveConflict {
  return new SaveConflict(fail(messages.brokenConstraint, undefined, [BODY]).faults);
}

async function writeGuarded(save: Save, isFirst: boolean): Promise<void> {
  const { db, writes, groups } = save;
  for (const group of groups) if (!isFirst || !isRead(group)) await runEach(readGroup(db, group, false));
  save.links = diffLinks(groups);
  try {
    await (takesBatches(db)
      ? runBatch(db, guarding(db, save))
      : runTransaction(db, (within) => guarding(within, save)));
  } catch (error) {
    const failed = failedGuard(error);
    if (failed === 'trial') throw new TrialPassed();
    if (failed === 'kept') {
      await runEach(verify(db, writes, false));
      save.trustsKept = !reviveKept(writes);
    }
    if (failed !== 'rows' && failed !== 'counts') throw error;
    await runEach(verify(db, writes, false));
    // `verify` has found nothing changed, so the guard failed because this save's own deletions cascaded to other rows.
    const shrunk = failed === 'counts' && countsExpected(writes).find(({ min }) => min > 0);
    throw shrunk ? new SaveConflict([countFault(shrunk, true)]) : cascadeConflict();
  }
}

function* guarding(
  db: Database,
  { writes, groups, links, trial, trustsKept, replaced, readBack }: Save,
): Generator<Statement> {
  const statements = new Statements(db, writes, links);
  yield* guardReads(db, groups, trustsKept || trial ? [] : writes);
  yield* guardFiles(db, writes);
  yield* replaced?.statements(db, false) ?? [];
  yield* guardWrites(db, statements.removals());
  yield* guardRows(db, writes, links, statements.rowOf);
  yield* guardWrites(db, statements.additions());
  if (trial) yield* takeBack(db);
  yield* readBack?.statements(db, statements.keyOf) ?? [];
}
