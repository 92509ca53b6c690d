import { cleanValue } from '../engine/cleaning/clean-value.ts';
import type { Run } from '../engine/cleaning/run.ts';
import { streaming } from '../engine/cleaning/uploads.ts';
import type { FieldLike, FieldOptions } from '../engine/declaring/field-types.ts';
import type { NoOptions, Only } from '../engine/declaring/options.ts';
import type { Shape } from '../engine/declaring/shape.ts';
import { BuiltInField, ensureField, type Field } from '../engine/field.ts';
import type { SchemaContext } from '../engine/writing/json-schema.ts';
import { type Holds, holding, leaf } from '../engine/writing/writer.ts';
import { within } from '../engine/writing/writing.ts';
import { ensure } from '../errors/definition-error.ts';
import { type Failure, fail, type Outcome, onValue } from '../errors/failure.ts';
import * as messages from '../errors/messages.ts';
import { FILE, FileField } from '../fields/file/file.ts';
import { fileKeyOf, RANDOM_PART } from '../fields/file/stored.ts';
import { uploadRules } from '../fields/file/upload.ts';
import { isUntouchedInput } from '../formats/bytes.ts';
import { parseDataUri } from '../formats/data-uri.ts';
import { notA } from '../formats/json-value.ts';
import type { JsonSchema } from '../validators/keywords.ts';
import { SentBack } from './sent-back.ts';
import type { FileStore, StoredFile } from './store.ts';
import { type OfExtras, Storing } from './storing.ts';
import { hasStoredFiles, take } from './take-request.ts';
import { holdNamed, MOST_FILES, RequestUploads } from './uploads.ts';

interface CommonOptions extends FieldOptions<StoredFile, string> {
  /** Gives the store, from the form's extras. */
  readonly store: OfExtras<FileStore>;
  /** The accepted media types, such as `'audio/*'`. Only what the client claims is checked. */
  readonly mime?: string | readonly string[];
  readonly allowEmptyFile?: boolean;
  /** Stands before the random part of each key, as in `'covers/'`. */
  readonly prefix?: string | OfExtras<string>;
  /** What a response has for a key. The key itself by default. */
  // biome-ignore lint/suspicious/noExplicitAny: the function may declare the type of its extras, or leave it out
  readonly url?: (key: string, extras: any) => string;
  /** The most bytes that the file may have. It is required, unless there is a `field`. */
  readonly maxLength?: number;
  /** A `FileField` or an `ImageField` that checks the whole file in memory. It is stored once the form is valid. */
  readonly field?: FieldLike;
}

type StoredFileOptions = CommonOptions & ({ readonly maxLength: number } | { readonly field: FieldLike });

const TOKEN_SIZE = 36;

const STORED_FILE: JsonSchema = {
  type: 'object',
  properties: {
    key: { type: 'string' },
    name: { type: 'string' },
    type: { type: 'string' },
    size: { type: 'integer' },
  },
  required: ['key', 'name', 'type', 'size'],
};

/**
 * Puts an upload into a store under a new random key, and cleans to `{ key, name, type, size }`. A multipart part is streamed,
 * and so is the raw body of a `fieldForm`.
 * Codes: `required`, `invalid`, `invalid_uri`, `invalid_mime`, `max_length`, `empty`, `too_many_values`.
 *
 * @example
 * audio: new StoredFileField({ store: ({ bucket }) => r2Store(bucket), maxLength: 100e6, mime: 'audio/*' })
 */
export class StoredFileField<const Options = NoOptions> extends BuiltInField<StoredFile, Options, string> {
  declare readonly '~holds': Holds<'text', { readonly key: string }>;
  /** @internal */
  override $shape: Shape;
  readonly #options: CommonOptions;
  readonly #storing: Storing;
  readonly #sentBack: SentBack;
  /** The fields that turn what was sent into a checked `File`, in order. */
  readonly #checks: Field[];

  constructor(options: Only<Options, StoredFileOptions, keyof CommonOptions>) {
    super(options);
    this.#options = this.options as CommonOptions;
    const { store, field, maxLength, mime, allowEmptyFile, url } = this.#options;
    ensure(
      typeof store === 'function',
      'store must be a function of the extras, such as ({ bucket }) => r2Store(bucket).',
    );
    ensure(url === undefined || typeof url === 'function', 'url must be a function of a key.');
    ensure(
      field || Number.isFinite(maxLength),
      'A StoredFileField needs maxLength, as maxBodyBytes does not limit it.',
    );
    const inner = field && ensureField(field, 'field');
    ensure(
      !inner || (inner.$shape.kind === 'file' && !inner.$shape.storage),
      'field must be a FileField or an ImageField.',
      'not_field',
    );
    const own = new FileField({ maxLength, mime, allowEmptyFile: allowEmptyFile ?? !!inner } as never) as Field;
    this.#checks = inner ? [inner, own] : [own];
    const types = mime ?? (inner?.options as { mime?: string } | undefined)?.mime;
    // An override would see the token that stands for a streamed file, and not the file.
    const streams = !inner && !this.$overrides('toValue') && !this.$overrides('clean');
    this.#storing = new Storing(this.#options, uploadRules({ maxLength, mime: types }, true), streams);
    this.#sentBack = new SentBack(this.#storing, (key, extras) => this.#urlOf(key, extras));
    // Validators skip a file that was sent back: a text column has kept only its key, and not its name, type or size.
    for (const [index, check] of this.$rules.entries())
      this.$rules[index] = (file, run) => (this.#sentBack.isOne(file) ? undefined : check(file, run));
    this.$shape = { ...FILE, storage: this.#storing };
    this['~holds'] = holding(
      leaf({ type: 'string' }, (value, writing) => {
        const key = fileKeyOf(value);
        if (typeof key !== 'string') throw notA('a stored file, or its key', value);
        return within(writing, () => this.#urlOf(key, writing.extras));
      }),
    );
    Object.assign(streaming, { hasStoredFiles, take, holdNamed });
  }

  #urlOf(key: string, extras: object): string {
    const { url } = this.#options;
    const text = url ? url(key, extras) : key;
    ensure(typeof text === 'string', 'url must return text, and not a promise.');
    return text;
  }

  /** @internal */
  override $describe({ side }: SchemaContext): JsonSchema {
    // A Data URI, or the text that a response has.
    return side === 'cleaned' ? STORED_FILE : { type: 'string', minLength: 1 };
  }

  /** @internal */
  override $isEmpty(value: unknown, run: Run): boolean {
    return isUntouchedInput(value) || super.$isEmpty(value, run);
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<StoredFile> {
    const own = this.#sentBack.clean(value, run);
    if (own) return own;
    // Refuse a key or a URL that is not the row's own, which could otherwise be decoded as BASE64 and stored.
    if (
      typeof value === 'string' &&
      !parseDataUri(value) &&
      (this.#storing.streams || RANDOM_PART.test(value.slice(0, 4096)))
    )
      return fail(messages.notDataUri);
    const mayBeToken = value instanceof Blob && value.size === TOKEN_SIZE && run.visit.uploads;
    return mayBeToken ? this.#takeDiverted(value, run) : this.#store(value, run);
  }

  /** @internal A new upload always counts as a change. A file that is sent back is compared by its key. */
  override $meaning(value: unknown, run: Run): unknown {
    if (this.$isEmpty(value, run)) return null;
    const key = fileKeyOf(value);
    if (typeof key !== 'string' || parseDataUri(key)) return crypto.randomUUID();
    return this.#sentBack.keyFor(key, run);
  }

  async #takeDiverted(blob: Blob, run: Run): Promise<StoredFile | Failure> {
    const found = RequestUploads.of(run).diverted.get(await blob.text());
    if (!found) return this.#store(blob, run);
    const { field, file } = found;
    if (field !== this.#storing) return fail(messages.notFile);
    if (file instanceof Blob) return this.#store(file, run);
    file.upload.isTaken = true;
    return { ...file.stored };
  }

  #store(value: unknown, run: Run): Outcome<StoredFile> {
    const checked = this.#checks.reduce<Outcome>(
      (outcome, field) => onValue(outcome, (each) => cleanValue(field, each, run)),
      value,
    );
    return onValue(checked, async (given) => {
      const file = given as File;
      const upload = this.#storing.add(run);
      if (!upload) return fail(messages.tooManyFiles, { max: MOST_FILES });
      upload.isTaken = true;
      const uploads = RequestUploads.of(run);
      // A field that is used alone has no form to wait for.
      if (this.#storing.streams || !run.root.form) await uploads.putFile(upload, file);
      else uploads.putIfValid(upload, file);
      return { key: upload.key, name: file.name, type: file.type, size: file.size };
    });
  }
}
