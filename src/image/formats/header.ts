export type ImageFormat = 'png' | 'jpeg' | 'gif' | 'webp' | 'avif' | 'heic';

/** The formats that a field accepts only if its `mime` names them. */
export type OptInFormat = 'bmp' | 'tiff';

export type KnownFormat = ImageFormat | OptInFormat;

/** What a file's structure says about its image. It is filled in as the file is read, so a size survives a later fault. */
export interface Header {
  /** As stored, before `orientation`. */
  width: number;
  height: number;
  /** How many pixels a decoder has to make, if the image is then cropped or has a larger page. */
  codedPixels?: number;
  /** The EXIF orientation, from 1 to 8. */
  orientation: number;
  /** True for a valid JPEG of a kind that the built-in decoder lacks, such as CMYK. */
  unusual: boolean;
}

/** Walks a whole file, and says whether it is intact. Reading past the end throws a `RangeError`. */
export type StructureCheck = (bytes: Uint8Array, view: DataView, header: Header) => boolean;

export function textAt(bytes: Uint8Array, at: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(at, at + length));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
