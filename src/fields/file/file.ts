import type { Run } from '../../engine/cleaning/run.ts';
import type { FieldOptions } from '../../engine/declaring/field-types.ts';
import type { NoOptions, Only } from '../../engine/declaring/options.ts';
import type { Shape } from '../../engine/declaring/shape.ts';
import { IgnoreStrategy } from '../../engine/declaring/strategies.ts';
import { BuiltInField } from '../../engine/field.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import { leaf, type Writer } from '../../engine/writing/writer.ts';
import type { Outcome } from '../../errors/failure.ts';
import { isUntouchedInput } from '../../formats/bytes.ts';
import { describeFile, notA } from '../../formats/json-value.ts';
import { escapeRegExp } from '../../formats/text.ts';
import type { Dict } from '../../objects.ts';
import { readFilePart } from '../../request/flat/file-part.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { baseName, takeUpload, uploadRules } from './upload.ts';

export interface FileOptions<T = File> extends FieldOptions<T, string> {
  /** The most bytes that the file may have. */
  readonly maxLength?: number;
  /** The accepted media types, such as `'application/pdf'` or `'image/*'`. Text must then be a Data URI. */
  readonly mime?: string | readonly string[];
  readonly allowEmptyFile?: boolean;
}

function withoutUntouchedInputs(value: unknown): unknown {
  if (!Array.isArray(value)) return isUntouchedInput(value) ? undefined : value;
  // Keep the same array if possible: `isEmbeddedJson` knows it by its identity.
  if (!value.some(isUntouchedInput)) return value;
  const files = value.filter((item) => !isUntouchedInput(item));
  return files.length === 0 ? undefined : files;
}

/** A file input that nobody touched sends empty text in a URL-encoded form. @internal */
export const FILE: Shape = {
  kind: 'file',
  chosen: withoutUntouchedInputs,
  fromPart: readFilePart,
  fromText: (text) => text || undefined,
};

const FILE_FACTS: JsonSchema = {
  type: 'object',
  properties: { name: { type: 'string' }, type: { type: 'string' }, size: { type: 'integer' } },
  required: ['name', 'type', 'size'],
};

/** Writes a file's name, type and size. A row may hold the bare bytes, or those three values. */
const FILE_WRITER = /* @__PURE__ */ leaf(FILE_FACTS, (value) => {
  if (value instanceof Uint8Array) return { name: '', type: 'application/octet-stream', size: value.length };
  if (value instanceof Blob) return describeFile(value);
  const { name, type, size } = value as Dict;
  if (typeof name !== 'string' || typeof type !== 'string' || !Number.isInteger(size)) throw notA('a file', value);
  return { name, type, size };
});

/**
 * A `File`, from a Data URI, BASE64, MessagePack binary or a multipart part. The size is checked before decoding.
 * Codes: `required`, `invalid`, `invalid_uri`, `invalid_mime`, `max_length`, `empty`.
 */
export class FileField<const Options = NoOptions, T = File> extends BuiltInField<T, Options, string> {
  /** @internal */
  static $strategy: unknown = IgnoreStrategy;
  /** @internal */
  override $shape: Shape = FILE;
  /** @internal */
  override readonly '~holds': Writer = FILE_WRITER;
  readonly #rules = uploadRules(this.options, true);

  constructor(options?: Only<Options, FileOptions<NoInfer<T>>>) {
    super(options);
  }

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    const { target, side } = context;
    if (side === 'cleaned') return FILE_FACTS;
    if (!this.#rules.mime)
      return { type: 'string', minLength: 1, ...(target === 'openapi-3.0' ? {} : { contentEncoding: 'base64' }) };
    const types = this.#rules.mime.map((type) => escapeRegExp(type).replaceAll('\\*', '[^/;,]+'));
    return { type: 'string', pattern: `^data:(${types.join('|')})[;,]` };
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<T> {
    // Only a subclass, with a `$parse` of its own, has another `T`.
    return takeUpload(
      value,
      this.#rules,
      run,
      ({ content, type, name }) => new File([content], baseName(name, 'file'), { type }) as T,
    );
  }

  /** @internal */
  override $isEmpty(value: unknown, run: Run): boolean {
    return isUntouchedInput(value) || super.$isEmpty(value, run);
  }

  /** @internal Files are not read to be compared, so any that is sent counts as a change. */
  override $meaning(value: unknown, run: Run): unknown {
    return this.$isEmpty(value, run) ? null : crypto.randomUUID();
  }
}
