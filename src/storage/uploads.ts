// Tracks a request's new files, and deletes those that nothing owns. In case of doubt, a file is kept.

import type { Run } from '../engine/cleaning/run.ts';
import type { Uploads } from '../engine/cleaning/uploads.ts';
import { groupBy, ignore, remember } from '../objects.ts';
import type { FileFacts, FileStore, StoredFile } from './store.ts';

/** The most files in one request. Each takes a call to a store, and a Worker may make only a limited number. */
export const MOST_FILES = 100;

/** One file on its way into a store. */
export interface Upload {
  readonly store: FileStore;
  readonly key: string;
  /** Whether a field has given this file as its cleaned value. */
  isTaken: boolean;
}

/** A file that has been taken out of a body. A large one is in the store already, and a small one is still in memory. */
export interface Diverted {
  readonly field: object;
  readonly file: File | { readonly upload: Upload; readonly stored: StoredFile };
}

/** The uploads of routes that are still running, and so may yet fail and discard them. */
const undecided = new Set<Uploads>();

export function holdNamed(keys: readonly string[], own: Uploads | undefined): () => void {
  const named = new Set(keys);
  const releases = [...undecided]
    .filter((uploads) => uploads !== own && uploads.keys.some((key) => named.has(key)))
    .map((uploads) => uploads.hold());
  return () => {
    for (const release of releases) release();
  };
}

export class RequestUploads implements Uploads {
  /** By the token that stands in the body for each. */
  readonly diverted: Map<string, Diverted> = new Map();
  /** The uploads whose `put` has begun, so that the store may have them. */
  #begun: Upload[] = [];
  readonly #running: Promise<unknown>[] = [];
  readonly #waiting: [Upload, File][] = [];
  readonly #stores = new Map<object, FileStore>();
  #count = 0;
  #holds = 0;
  #isDiscarded = false;

  static of({ visit }: Run): RequestUploads {
    visit.uploads ??= new RequestUploads();
    return visit.uploads as RequestUploads;
  }

  get keys(): string[] {
    return this.#begun.map(({ key }) => key);
  }

  /** Makes the key for one more file, unless there are too many. `open` is called once for each field. */
  add(field: object, open: () => FileStore, prefix: string): Upload | undefined {
    if (++this.#count > MOST_FILES) return undefined;
    const store = remember(this.#stores, field, open);
    return { store, key: prefix + crypto.randomUUID(), isTaken: false };
  }

  async put(upload: Upload, content: ReadableStream<Uint8Array>, facts: FileFacts): Promise<void> {
    // An item of a list may still be cleaned after the list has failed.
    if (this.#isDiscarded) throw new Error('The form has failed, so it stores no more files.');
    // A store may have the file though it has reported a failure.
    this.#begun.push(upload);
    const running = (async () => upload.store.put(upload.key, content, facts))();
    this.#running.push(running.catch(ignore));
    await running;
  }

  putFile(upload: Upload, file: File): Promise<void> {
    const { name, type, size } = file;
    return this.put(upload, file.stream(), { name, type, size });
  }

  putIfValid(upload: Upload, file: File): void {
    this.#waiting.push([upload, file]);
  }

  async settle(run: Run): Promise<void> {
    if (run.phase !== 'done' || run.failure) return this.discard();
    try {
      // The form is not valid until its files are stored.
      run.phase = 'running';
      for (const [upload, file] of this.#waiting.splice(0)) await this.putFile(upload, file);
      run.phase = 'done';
    } catch (error) {
      await this.discard();
      throw error;
    }
    const unused = this.#begun.filter(({ isTaken }) => !isTaken);
    this.#begun = this.#begun.filter(({ isTaken }) => isTaken);
    await deleteAll(unused);
  }

  hold(): () => void {
    if (this.#isDiscarded)
      throw new Error('The form has failed, and its files have been deleted. It cannot be saved now.');
    this.#holds++;
    return () => {
      this.#holds--;
    };
  }

  async keepIf(handle: () => Promise<boolean>): Promise<void> {
    let keeps = false;
    undecided.add(this);
    try {
      keeps = await handle();
    } finally {
      undecided.delete(this);
      if (!keeps) await this.discard();
    }
  }

  async discard(): Promise<void> {
    if (this.#holds > 0 || (this.#count === 0 && this.diverted.size === 0)) return;
    this.#isDiscarded = true;
    await Promise.all(this.#running);
    await deleteAll(this.#begun.splice(0));
  }
}

/** Never rejects: a failed deletion only leaves unused files, and must not hide the error that led to it. */
async function deleteAll(uploads: readonly Upload[]): Promise<void> {
  const byStore = [...groupBy(uploads, ({ store }) => store)];
  await Promise.allSettled(byStore.map(async ([store, own]) => store.delete(own.map(({ key }) => key))));
}
