import { oncePerRequest } from '../../engine/cleaning/once.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import { refusesEmpty } from '../../engine/declaring/field-options.ts';
import type { FieldOptions } from '../../engine/declaring/field-types.ts';
import type { Only } from '../../engine/declaring/options.ts';
import { BuiltInField } from '../../engine/field.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import { TEXT, type Writer } from '../../engine/writing/writer.ts';
import { ensure } from '../../errors/definition-error.ts';
import { type Outcome, onValue } from '../../errors/failure.ts';
import { attempt } from '../../errors/validation-error.ts';
import { matches, searcher } from '../../formats/text.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { invalidChoice } from './choice.ts';

/** A whole path (a folder's ends in `/`), a bucket's object, or an entry of a directory. */
export type PathEntry =
  | string
  | { readonly key: string }
  | { readonly name: string; readonly isDirectory: boolean | (() => boolean); readonly parentPath?: string };

type Listing = Iterable<PathEntry> | AsyncIterable<PathEntry>;

export interface FilePathOptions extends FieldOptions<string> {
  /** Gives the entries below `path`. It is called once a request. */
  // biome-ignore lint/suspicious/noExplicitAny: the function may declare the type of its extras, or leave it out
  readonly list: (path: string, context: { recursive: boolean; extras: any }) => Listing | PromiseLike<Listing>;
  /** The folder or key prefix to choose from. */
  readonly path?: string;
  /** Searched for in the last part of a path. */
  readonly match?: RegExp | string;
  readonly recursive?: boolean;
  /** True by default. */
  readonly allowFiles?: boolean;
  readonly allowFolders?: boolean;
}

const asFolder = (path: string): string => (path && !path.endsWith('/') ? `${path}/` : path);

function pathOf(entry: PathEntry, folder: string): string {
  if (typeof entry === 'string') return entry;
  if ('key' in entry) return entry.key;
  const isFolder = typeof entry.isDirectory === 'function' ? entry.isDirectory() : entry.isDirectory;
  return asFolder(entry.parentPath ?? folder) + entry.name + (isFolder ? '/' : '');
}

async function collect(entries: AsyncIterable<PathEntry>): Promise<PathEntry[]> {
  const all = [];
  for await (const entry of entries) all.push(entry);
  return all;
}

/** The whole path of one of the listed files or folders. Codes: `required`, `invalid_choice`. */
export class FilePathField<const Options extends Readonly<FilePathOptions> = FilePathOptions> extends BuiltInField<
  string,
  Options,
  string,
  ''
> {
  /** @internal */
  override readonly '~holds': Writer = TEXT;

  readonly #match: RegExp | undefined;

  constructor(options: Only<Options, FilePathOptions>) {
    super(options);
    ensure(typeof options?.list === 'function', 'FilePathField needs a list function.');
    ensure(options.allowFiles !== false || options.allowFolders, 'FilePathField must allow files or folders.');
    this.#match = options.match === undefined ? undefined : searcher(options.match);
  }

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    return { type: 'string', minLength: refusesEmpty(this, context) ? 1 : undefined };
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<string> {
    if (typeof value !== 'string') return invalidChoice(value);
    const choices = oncePerRequest(run, this, () => this.#load(run));
    return onValue(choices, (known: Set<string>) => (known.has(value) ? value : invalidChoice(value)));
  }

  /** @internal */
  override $empty(): unknown {
    return '';
  }

  /** @internal */
  override $meaning(value: unknown): unknown {
    return value || null;
  }

  #load(run: Run): Outcome<Set<string>> {
    const { list, path = '', recursive = false } = this.options as FilePathOptions;
    const listing = onValue<Listing, Iterable<PathEntry>>(
      attempt(() => list(path, { recursive, extras: run.extras })),
      (entries: Listing) => (Symbol.asyncIterator in entries ? collect(entries) : entries),
    );
    return onValue(listing, (entries: Iterable<PathEntry>) => this.#choicesAmong(entries));
  }

  #choicesAmong(entries: Iterable<PathEntry>): Set<string> {
    const { path = '', recursive, allowFiles = true, allowFolders } = this.options as FilePathOptions;
    const folder = asFolder(path);
    const choices = new Set<string>();
    for (const entry of entries) {
      const whole = pathOf(entry, folder);
      // A bucket lists no folders: they are the leading parts of its keys.
      const parts = whole.startsWith(folder) ? whole.slice(folder.length).split('/') : [];
      for (const [depth, name] of parts.slice(0, recursive ? undefined : 1).entries()) {
        const allowed = depth < parts.length - 1 ? allowFolders : allowFiles;
        if (name && allowed && (!this.#match || matches(this.#match, name)))
          choices.add(folder + parts.slice(0, depth + 1).join('/'));
      }
    }
    return choices;
  }
}
