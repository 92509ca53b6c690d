// To keep a file, a client sends back its key or URL from the response. Only files that the row already has are accepted.

import type { Run } from '../engine/cleaning/run.ts';
import type { Storage } from '../engine/declaring/shape.ts';
import type { Field } from '../engine/field.ts';
import { type FileAt, fileKeyOf, filesIn } from '../fields/file/stored.ts';
import { getOwn, isDict, remember } from '../objects.ts';
import type { StoredFile } from './store.ts';

type UrlOf = (key: string, extras: object) => string;

/** Recognises the files that are sent back to one `StoredFileField`. */
export class SentBack {
  readonly #storage: Storage;
  readonly #urlOf: UrlOf;
  readonly #cleaned = new WeakSet<object>();
  /** Caches the files in a stored value by key and by URL, for each request and field. A list would search once for each item. */
  readonly #indexes = new WeakMap<object, Map<Field, Map<unknown, Map<string, FileAt>>>>();

  constructor(storage: Storage, urlOf: UrlOf) {
    this.#storage = storage;
    this.#urlOf = urlOf;
  }

  /** The file that has been sent back, if this column of this row has it. */
  clean(value: unknown, run: Run): StoredFile | undefined {
    const sent = fileKeyOf(value);
    const own = typeof sent === 'string' && this.#find(sent, columnsAt(run), run);
    if (!own) return undefined;
    const file = isDict(own.value) ? { ...own.value } : { key: own.key, name: '', type: '', size: 0 };
    this.#cleaned.add(file);
    return file as StoredFile;
  }

  /** Whether `clean` has given this value. */
  isOne(file: object): boolean {
    return this.#cleaned.has(file);
  }

  /** The key of the form's initial file that a text names, or else that text. */
  keyFor(sent: string, run: Run): string {
    const { fields } = run.plan.definition;
    const stored = Object.entries(fields).map(([name, field]): Stored => [field, getOwn(run.initial, name)]);
    return this.#find(sent, stored, run)?.key ?? sent;
  }

  #find(sent: string, stored: Stored[], run: Run): FileAt | undefined {
    return stored.map((each) => this.#indexOf(each, run).get(sent)).find(Boolean);
  }

  #indexOf([field, value]: Stored, { visit, extras }: Run): Map<string, FileAt> {
    const byField = remember(this.#indexes, visit, () => new Map());
    const byValue = remember(byField, field, () => new Map());
    return remember(byValue, value, () => {
      const own = filesIn(field, value).filter(({ storage }) => storage === this.#storage);
      const byUrl = own.map((file) => [this.#urlOf(file.key, extras), file] as const);
      return new Map([...byUrl, ...own.map((file) => [file.key, file] as const)]);
    });
  }
}

type Stored = [field: Field, value: unknown];

/** The row's field that is being cleaned, with its stored value. */
function columnsAt(run: Run): Stored[] {
  // Climb to the row's form. The run just below it has the column's stored value as its `initial`.
  let [row, below] = [run, run];
  while (row.parent && !(row.form && 'binding' in row.plan.definition)) [row, below] = [row.parent, row];
  const { fields, body } = row.plan.definition;
  const { initial, instance } = row.options;
  if (body) return [[body, initial]];
  return Object.entries(fields)
    .map(([name, field]): Stored => [field, getOwn(initial, name) ?? getOwn(instance, name)])
    .filter(([, stored]) => stored === below.initial);
}
