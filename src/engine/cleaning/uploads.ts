// Where stored files meet the rest. `storage/` has all that is behind these names, and a program without it pays for no more.

import type { Parsed } from '../../request/parsers.ts';
import type { Reading } from '../../request/read-request.ts';
import type { Refusal } from '../../request/refusal.ts';
import type { Plan } from '../declaring/plan.ts';
import type { Run } from './run.ts';

/** The files that one request has put into stores. Only `settle` ever rejects. */
export interface Uploads {
  readonly keys: readonly string[];
  /** Ends the validation: stores the files that have waited for a valid form, and deletes those that it has no use for. */
  settle(run: Run): Promise<void>;
  /** Keeps the files for something that may own them, until the result is called. It throws if they are deleted already. */
  hold(): () => void;
  /** Deletes the files, unless something holds them. */
  discard(): Promise<void>;
  /** Runs a route's handler, and discards the files unless it gives true. */
  keepIf(handle: () => Promise<boolean>): Promise<void>;
}

/** Gives a run what has been read, and validates it. */
export type Validate = (read: Parsed | Refusal | undefined) => Promise<unknown> | undefined;

export interface Streaming {
  hasStoredFiles(plan: Plan): boolean;
  /** Holds the files of each other form, in a route that is running, of which one has such a key. The result lets go. */
  holdNamed(keys: readonly string[], own: Uploads | undefined): () => void;
  /** Reads and validates a request. Undefined for one that has nothing to stream. */
  take(run: Run, request: Request, reading: Reading, validate: Validate): Promise<void> | undefined;
}

/** The first `StoredFileField` fills this in. It may stand at any depth, so a form cannot tell by itself that it has one. */
export const streaming: Partial<Streaming> = {};
