import type { Run } from '../engine/cleaning/run.ts';
import type { NoOptions, Only } from '../engine/declaring/options.ts';
import { ensure, ensureCounts } from '../errors/definition-error.ts';
import { type Failure, fail, gather, type Outcome } from '../errors/failure.ts';
import * as messages from '../errors/messages.ts';
import { FileField, type FileOptions } from '../fields/file/file.ts';
import { baseName, checkType, takeUpload, type Upload, uploadRules } from '../fields/file/upload.ts';
import type { Bytes } from '../formats/bytes.ts';
import { type Codecs, type Decode, decoderOf } from './codecs.ts';
import type { ImageFormat, KnownFormat } from './formats/header.ts';
import { FORMATS, inspect, sniff } from './inspect.ts';
import { type NamedIn, withStandardTypes } from './media-types.ts';
import { type Pixels, swapsSides, turnUpright } from './pixels.ts';

/** A file with the bytes that were sent, and what they show. */
export interface ImageFile<Format extends KnownFormat = ImageFormat> extends File {
  readonly image: {
    readonly format: Format;
    /** As shown upright. */
    readonly width: number;
    readonly height: number;
    /** The upright pixels, at four bytes each. It rejects if no codec can decode the image. */
    decode(): Promise<Pixels>;
  };
}

/** The cleaned value of a field with these media types. */
type FileFor<Mime extends string> = ImageFile<ImageFormat | (Mime extends unknown ? NamedIn<Mime> : never)>;

export interface ImageOptions<Mime extends string = string> extends FileOptions<FileFor<NoInfer<Mime>>> {
  /** The accepted media types. BMP and TIFF pass only if one names them, as `'image/bmp'` and `'image/tiff'` do. */
  readonly mime?: Mime | readonly Mime[];
  /** 100 megapixels by default. */
  readonly maxPixels?: number;
  readonly maxWidth?: number;
  readonly maxHeight?: number;
  /** Whether an image is also decoded, where a codec can. By default, one of up to 4.2 megapixels is. */
  readonly verify?: 'structure' | 'decode';
  readonly codecs?: Codecs;
}

/** Decoding takes about 8 bytes a pixel, of a Worker's 128 MB. */
const DECODED_BY_DEFAULT = 2048 * 2048;

/**
 * A PNG, JPEG, GIF, WebP, AVIF or HEIC image, or a BMP or TIFF where `mime` names it. Its type comes from its bytes.
 * Codes: those of `FileField`, and `invalid_image`, `max_pixels`, `max_width`, `max_height`.
 *
 * @example
 * cover: new ImageField({ mime: ['image/png', 'image/jpeg'], maxLength: 5_000_000 })
 */
export class ImageField<const Options = NoOptions, Mime extends string = string> extends FileField<
  Options,
  FileFor<Mime>
> {
  readonly #options: ImageOptions;
  readonly #rules = withStandardTypes(uploadRules(this.options, false));

  constructor(options?: Only<Options, ImageOptions<Mime>, keyof ImageOptions>) {
    super(options as never);
    this.#options = this.options as ImageOptions;
    const { verify = 'decode', codecs = {} } = this.#options;
    ensureCounts(this.#options, 'maxPixels', 'maxWidth', 'maxHeight');
    ensure(verify === 'structure' || verify === 'decode', 'verify must be "structure" or "decode".');
    ensure(
      Object.keys(codecs).every((format) => format in FORMATS),
      `The keys of codecs are: ${Object.keys(FORMATS).join(', ')}.`,
    );
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<FileFor<Mime>> {
    const outcome = takeUpload(value, this.#rules, run, ({ content, name }) => {
      if (!(content instanceof Blob)) return this.#accept(content, content, name);
      return content.arrayBuffer().then((buffer) => this.#accept(new Uint8Array(buffer), content, name));
    });
    // `#accept` lets no format pass that `Mime` leaves out.
    return outcome as Outcome<FileFor<Mime>>;
  }

  #accept(bytes: Bytes, content: Upload['content'], name: string | undefined): Outcome<ImageFile<KnownFormat>> {
    const format = sniff(bytes);
    if (!format || !this.#knows(format)) return this.#unknownFormat();
    const type = `image/${format}`;
    const header = inspect(bytes, format);
    const [width, height] = swapsSides(header.orientation)
      ? [header.height, header.width]
      : [header.width, header.height];
    const pixels = header.codedPixels ?? width * height;
    const damaged = (): Failure => fail(messages.brokenImage, { format: FORMATS[format].name });
    const refused =
      checkType(type, this.#rules) ?? this.#checkSize(width, height, pixels) ?? (header.intact ? undefined : damaged());
    if (refused) return refused;

    const { verify = pixels <= DECODED_BY_DEFAULT ? 'decode' : 'structure', codecs } = this.#options;
    const decode = decoderOf(format, header, codecs);
    const plain = new File([content], baseName(name, `image.${format}`), { type });
    const file = Object.assign(plain, {
      image: { format, width, height, decode: pixelReader(plain, decode, header.orientation) },
    });
    return verify === 'decode' && decode ? decode(bytes).then((decoded) => (decoded ? file : damaged())) : file;
  }

  #knows(format: KnownFormat): boolean {
    return !FORMATS[format].optIn || !!this.#rules.mime?.includes(`image/${format}`);
  }

  #unknownFormat(): Failure {
    const formats = Object.keys(FORMATS) as KnownFormat[];
    const accepted = formats.filter((format) => this.#knows(format) && !checkType(`image/${format}`, this.#rules));
    if (accepted.length === 0) return fail(messages.noImageFormat);
    return fail(messages.notImage, { formats: accepted.map((format) => FORMATS[format].name).join(', ') });
  }

  #checkSize(width: number, height: number, pixels: number): Failure | undefined {
    const { maxPixels = 100_000_000, maxWidth = width, maxHeight = height } = this.#options;
    let failure = pixels > maxPixels ? fail(messages.tooManyPixels, { max: maxPixels, pixels }) : undefined;
    if (width > maxWidth) failure = gather(failure, fail(messages.tooWide, { max: maxWidth, width }));
    if (height > maxHeight) failure = gather(failure, fail(messages.tooTall, { max: maxHeight, height }));
    return failure;
  }
}

/** It reads the file again, so that no second copy of the bytes stays alive. */
function pixelReader(file: File, decode: Decode | undefined, orientation: number): () => Promise<Pixels> {
  return async () => {
    if (!decode) throw new Error(`No codec can decode this ${file.type}. The codecs option of ImageField takes one.`);
    const pixels = await decode(new Uint8Array(await file.arrayBuffer()));
    if (!pixels) throw new Error(`The pixel data of this ${file.type} is corrupt.`);
    return turnUpright(pixels, orientation);
  };
}
