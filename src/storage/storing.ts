// What one `StoredFileField` does with files, for the field itself and for the readers of a body.

import type { Run } from '../engine/cleaning/run.ts';
import type { Storage } from '../engine/declaring/shape.ts';
import { ensure } from '../errors/definition-error.ts';
import { Failure, fail } from '../errors/failure.ts';
import * as messages from '../errors/messages.ts';
import { baseName, checkType, UNKNOWN_TYPE, type UploadRules } from '../fields/file/upload.ts';
import type { Bytes } from '../formats/bytes.ts';
import { getOwn } from '../objects.ts';
import { Refusal } from '../request/refusal.ts';
import type { FileFacts, FileStore } from './store.ts';
import { type Diverted, MOST_FILES, RequestUploads, type Upload } from './uploads.ts';

// biome-ignore lint/suspicious/noExplicitAny: the function may declare the type of its extras, or leave it out
export type OfExtras<T> = (extras: any) => T;

export interface StoringOptions {
  readonly store: OfExtras<FileStore>;
  readonly prefix?: string | OfExtras<string> | undefined;
  readonly errorMessages?: Readonly<Record<string, string>> | undefined;
}

/** The name and the type that a `File` would have. */
export function factsOf(name: string | undefined, type: string): FileFacts {
  return { name: baseName(name, 'file'), type: new Blob([], { type: type || UNKNOWN_TYPE }).type || UNKNOWN_TYPE };
}

export class Storing implements Storage {
  readonly rules: UploadRules;
  /** False if a field has to see the whole file. */
  readonly streams: boolean;
  readonly #options: StoringOptions;

  constructor(options: StoringOptions, rules: UploadRules, streams: boolean) {
    this.#options = options;
    this.rules = rules;
    this.streams = streams;
  }

  get types(): readonly string[] | undefined {
    return this.rules.mime;
  }

  #open(extras: object): FileStore {
    const store = this.#options.store(extras);
    ensure(
      typeof store?.put === 'function',
      `store must return a FileStore, such as r2Store(bucket), and has given ${store instanceof Promise ? 'a promise' : typeof store}. Do the extras have what it needs?`,
    );
    return store;
  }

  delete(keys: string[], extras: object): Promise<unknown> {
    return this.#open(extras).delete(keys);
  }

  /** Undefined if the request has too many files. */
  add(run: Run): Upload | undefined {
    const { prefix: given = '' } = this.#options;
    const prefix = typeof given === 'function' ? given(run.extras) : given;
    ensure(typeof prefix === 'string', 'prefix must be text, or a function that returns text.');
    return RequestUploads.of(run).add(this, () => this.#open(run.extras), prefix);
  }

  /** Stores a file while it arrives. `next` gives its chunks, and then undefined. */
  async stream(run: Run, facts: FileFacts, next: () => Promise<Bytes | undefined>): Promise<Diverted | Failure> {
    const { maxLength: max = Number.POSITIVE_INFINITY } = this.rules;
    let [size, hasEnded] = [0, false];
    // A store may wrap the stream's error in its own, so the real cause is kept here.
    let cause: unknown;
    const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
      try {
        const chunk = await next();
        size += chunk?.length ?? 0;
        if (size > max) throw fail(messages.fileOverLimit, { max });
        if (chunk ? size > (facts.size ?? size) : size < (facts.size ?? size))
          throw new Refusal(400, messages.interrupted);
        hasEnded = !chunk;
        if (chunk) controller.enqueue(chunk);
        else controller.close();
      } catch (error) {
        cause = error;
        controller.error(new Error('The upload has been broken off.'));
      }
    };
    const content = (): ReadableStream<Uint8Array> => new ReadableStream({ pull }, { highWaterMark: 0 });
    const begun = await this.begin(run, facts, content).catch((error) => {
      if (cause === undefined) throw error;
    });
    if (cause instanceof Failure) return cause;
    if (cause !== undefined) throw cause;
    if (begun instanceof Failure) return begun;
    // A store that knows the size may stop reading before it sees the end of the stream.
    if (!hasEnded && (size !== facts.size || (await next())))
      throw new Error('The store has returned before it has read the whole file.');
    return this.diverted(begun as Upload, { ...facts, size });
  }

  /** Checks what is known of a file, and only then puts its content. */
  async begin(run: Run, facts: FileFacts, content: () => ReadableStream<Uint8Array>): Promise<Upload | Failure> {
    const { maxLength: max = Number.POSITIVE_INFINITY } = this.rules;
    const { size: length = 0, type } = facts;
    const refused =
      checkType(type, this.rules) ?? (length > max ? fail(messages.fileTooLarge, { max, length }) : undefined);
    if (refused) return refused;
    const upload = this.add(run);
    if (!upload) throw tooManyFiles();
    await RequestUploads.of(run).put(upload, content(), facts);
    return upload;
  }

  diverted(upload: Upload, { name, type, size }: Required<FileFacts>): Diverted {
    return { field: this, file: { upload, stored: { key: upload.key, name, type, size } } };
  }

  /** Applies the field's `errorMessages` to a failure from streaming, which never passes through the field. */
  reworded(failure: Failure): Failure {
    for (const fault of failure.faults)
      fault.message = (getOwn(this.#options.errorMessages, fault.code) as string | undefined) ?? fault.message;
    return failure;
  }
}

export const tooManyFiles = (): Refusal => new Refusal(413, messages.tooManyFiles, { max: MOST_FILES });
