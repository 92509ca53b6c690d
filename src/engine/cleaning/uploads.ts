// The seam between the engine and `storage/`, which implements it. A program without stored files bundles only this file.

import type { Parsed } from '../../request/parsers.ts';
import type { Reading } from '../../request/read-request.ts';
import type { Refusal } from '../../request/refusal.ts';
import type { Plan } from '../declaring/plan.ts';
import type { Run } from './run.ts';

/** The files that one request has put into stores. A failure to delete one is never reported. */
export interface Uploads {
  readonly keys: readonly string[];
  /** Ends the validation: stores the files that have waited for a valid form, and deletes those that no field has taken. */
  settle(run: Run): Promise<void>;
  /** Protects the files from `discard` until the returned function is called. It throws if they are deleted already. */
  hold(): () => void;
  /** Deletes the files, unless something holds them. */
  discard(): Promise<void>;
  /** Runs a route's handler, and discards the files unless the handler gives true. */
  keepIf(handle: () => Promise<boolean>): Promise<void>;
}

/** Gives a run what has been read, and validates it. */
export type Validate = (read: Parsed | Refusal | undefined) => Promise<unknown> | undefined;

export interface Streaming {
  hasStoredFiles(plan: Plan): boolean;
  /** Calls `hold` on the other uploads of running routes that have one of these keys. The returned function releases them. */
  holdNamed(keys: readonly string[], own: Uploads | undefined): () => void;
  /** Reads and validates a request. Undefined for one that has nothing to stream. */
  take(run: Run, request: Request, reading: Reading, validate: Validate): Promise<void> | undefined;
}

/** Filled in when a `StoredFileField` is constructed. It is global because such a field may be nested at any depth in a form. */
export const streaming: Partial<Streaming> = {};
