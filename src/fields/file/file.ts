import { BuiltInField } from '../../engine/field.ts';
import type { FieldOptions } from '../../engine/field-types.ts';
import type { JsonSchema, SchemaContext } from '../../engine/json-schema.ts';
import type { NoOptions, Only } from '../../engine/options.ts';
import type { Run } from '../../engine/run.ts';
import { IgnoreStrategy } from '../../engine/strategies.ts';
import { ensure, ensureCounts } from '../../errors/definition-error.ts';
import { after, Failure, fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { decodeBase64, decodedSize } from '../../formats/base64.ts';
import { type Bytes, release } from '../../formats/bytes.ts';
import { parseDataUri, percentDecode } from '../../formats/data-uri.ts';
import { parseMediaType } from '../../formats/media-type.ts';
import { escapeRegExp } from '../../formats/text.ts';
import { shorten } from '../../objects.ts';

export interface FileOptions<T = File> extends FieldOptions<T, string> {
  /** The most bytes that the file may have. */
  readonly maxLength?: number;
  /** The accepted media types, such as `'application/pdf'` or `'image/*'`. Text must then be a Data URI. */
  readonly mime?: string | readonly string[];
  readonly allowEmptyFile?: boolean;
}

/** @internal A file's content, with what the client claims about it. */
export interface Upload {
  readonly content: Bytes | Blob;
  readonly type: string;
  readonly name: string | undefined;
}

const UNKNOWN_TYPE = 'application/octet-stream';

/** @internal The last part of a path, without control characters. */
export function baseName(path: string | undefined, fallback: string): string {
  const name = path
    ?.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1)
    .replace(/\p{Cc}/gu, '')
    .trim();
  return name && name !== '.' && name !== '..' ? name : fallback;
}

/**
 * A `File`, from a Data URI, BASE64, MessagePack binary or a multipart part. The size is checked before decoding.
 * Codes: `required`, `invalid`, `invalid_uri`, `invalid_mime`, `max_length`, `empty`.
 */
export class FileField<const Options = NoOptions, T = File> extends BuiltInField<T, Options, string> {
  /** @internal */
  static $strategy: unknown = IgnoreStrategy;
  /** @internal */
  override readonly $kind = 'file' as const;
  readonly #options: FileOptions;
  readonly #mime: string[] | undefined;

  constructor(options?: Only<Options, FileOptions<NoInfer<T>>>) {
    super(options);
    this.#options = this.options as FileOptions;
    ensureCounts(this.#options, 'maxLength');
    this.#mime =
      this.#options.mime === undefined ? undefined : [this.#options.mime].flat().map((type) => type.toLowerCase());
    ensure(
      this.#mime?.every((type) => /^[^/]+\/[^/]+$/.test(type)) ?? true,
      'mime must list media types, such as "image/*".',
    );
  }

  override jsonSchema({ target }: SchemaContext): JsonSchema {
    if (!this.#mime)
      return { type: 'string', minLength: 1, ...(target === 'openapi-3.0' ? {} : { contentEncoding: 'base64' }) };
    const types = this.#mime.map((type) => escapeRegExp(type).replaceAll('\\*', '[^/;,]+'));
    return { type: 'string', pattern: `^data:(${types.join('|')})[;,]` };
  }

  /** @internal */
  override $parse(value: unknown): Outcome {
    const upload = this.#read(value);
    if (upload instanceof Failure) return upload;
    const size = upload.content instanceof Blob ? upload.content.size : upload.content.length;
    if (size === 0 && !this.#options.allowEmptyFile) return fail(messages.emptyFile);
    return after(this.#checkSize(size) ?? this.$accept(upload), (outcome) => {
      // The file has its own copy of the bytes that were decoded from text.
      if (typeof value === 'string') release(upload.content as Bytes);
      return outcome;
    });
  }

  /** @internal Checks a type that the client merely claims. */
  $checkClaim(type: string): Failure | undefined {
    return this.$checkType(type);
  }

  /** @internal */
  $accept({ content, type, name }: Upload): Outcome {
    return new File([content], baseName(name, 'file'), { type });
  }

  /** @internal */
  $checkType(type: string): Failure | undefined {
    const { essence } = parseMediaType(type);
    const fits = (allowed: string): boolean =>
      allowed === essence || allowed === '*/*' || allowed === essence.replace(/\/.*/, '/*');
    if (!this.#mime || this.#mime.some(fits)) return undefined;
    return fail(messages.wrongMime, { received: shorten(essence, 100), allowed: this.#mime.join(', ') });
  }

  /** @internal A file input that nobody touched sends empty text in a URL-encoded form. */
  override $fromText(text: string): unknown {
    return text || undefined;
  }

  /** @internal Files are not read to be compared, so any that is sent counts as a change. */
  override $meaning(value: unknown, run: Run): unknown {
    return this.$isEmpty(value, run) ? null : crypto.randomUUID();
  }

  #checkSize(length: number): Failure | undefined {
    const max = this.#options.maxLength;
    return max !== undefined && length > max ? fail(messages.fileTooLarge, { max, length }) : undefined;
  }

  #read(value: unknown): Upload | Failure {
    if (typeof value === 'string') return this.#readText(value);
    const content = value instanceof ArrayBuffer ? new Uint8Array(value) : value;
    if (!(content instanceof Blob || content instanceof Uint8Array)) return fail(messages.notFile);
    const { type: claimed, name } = content as Partial<File>;
    const type = claimed || UNKNOWN_TYPE;
    return this.$checkClaim(type) ?? { content: content as Upload['content'], type, name };
  }

  #readText(text: string): Upload | Failure {
    const uri = parseDataUri(text);
    if (!uri && (this.#mime || /^\s*data:/i.test(text))) return fail(messages.notDataUri);
    const type = uri ? uri.type + (uri.charset ? `;charset=${uri.charset}` : '') : UNKNOWN_TYPE;
    const refused = this.$checkClaim(type);
    if (refused) return refused;
    const content = uri && !uri.base64 ? percentDecode(uri.payload) : this.#decode(uri?.payload ?? text, !!uri);
    return content instanceof Failure ? content : { content, type, name: uri?.name };
  }

  #decode(text: string, inUri: boolean): Bytes | Failure {
    // Counting exactly takes a pass over the text, so it is done only where the length alone leaves doubt.
    const escaped = (): boolean => inUri && text.includes('%');
    const oversized = this.#checkSize(text.length * 0.75) && !escaped() && this.#checkSize(decodedSize(text));
    if (oversized) return oversized;
    const bytes = decodeBase64(text);
    return (
      bytes ??
      (escaped() ? this.#decode(new TextDecoder().decode(percentDecode(text)), false) : fail(messages.notBase64))
    );
  }
}
