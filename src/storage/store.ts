/** What a client has said of a file. `size` is there if it is known before the content is read. */
export interface FileFacts {
  readonly name: string;
  readonly type: string;
  readonly size?: number;
}

/** Where a `StoredFileField` keeps its files. */
export interface FileStore {
  /** Reads `content` to its end. If that errors, it rejects and leaves nothing. */
  put(key: string, content: ReadableStream<Uint8Array>, facts: FileFacts): Promise<unknown>;
  /** A key that has no file is no error. */
  delete(keys: string[]): Promise<unknown>;
}

/** The cleaned value of a `StoredFileField`. */
export interface StoredFile {
  key: string;
  name: string;
  type: string;
  size: number;
}
