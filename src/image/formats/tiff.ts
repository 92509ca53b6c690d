import type { Header } from './header.ts';
import { type Directory, directoriesOf } from './tiff-directories.ts';

const WIDTH = 256;
const HEIGHT = 257;
const BITS_PER_SAMPLE = 258;
const COMPRESSION = 259;
const COLOUR_SPACE = 262;
const STRIP_OFFSETS = 273;
const ORIENTATION = 274;
const SAMPLES_PER_PIXEL = 277;
const ROWS_PER_STRIP = 278;
const STRIP_SIZES = 279;
const PLANAR_CONFIGURATION = 284;
const TILE_WIDTH = 322;
const TILE_HEIGHT = 323;
const TILE_OFFSETS = 324;
const TILE_SIZES = 325;

const UNCOMPRESSED = 1;
const SEPARATE_PLANES = 2;
const Y_CB_CR = 6;

/** A small image may sit in a tile of an ordinary size. A larger tile counts towards the limit, as a decoder makes it whole. */
const LARGEST_ORDINARY_TILE = 1024 * 1024;

const first = (page: Directory, tag: number, fallback: number): number => page(tag)[0] ?? fallback;

/** Whether the file has every strip or tile of a page. */
function hasAllPieces(page: Directory, width: number, height: number, fileSize: number): boolean {
  const isTiled = first(page, TILE_WIDTH, 0) > 0;
  const pieceWidth = isTiled ? first(page, TILE_WIDTH, 0) : width;
  const pieceHeight = isTiled ? first(page, TILE_HEIGHT, 0) : first(page, ROWS_PER_STRIP, 0) || height;
  const samples = first(page, SAMPLES_PER_PIXEL, 1);
  const planes = first(page, PLANAR_CONFIGURATION, 1) === SEPARATE_PLANES ? samples : 1;
  const piecesPerPlane = Math.ceil(width / pieceWidth) * Math.ceil(height / pieceHeight);
  const offsets = page(isTiled ? TILE_OFFSETS : STRIP_OFFSETS);
  const sizes = page(isTiled ? TILE_SIZES : STRIP_SIZES);
  if (samples === 0 || offsets.length < piecesPerPlane * planes) return false;

  const isCompressed = first(page, COMPRESSION, UNCOMPRESSED) !== UNCOMPRESSED;
  // YCbCr may have colour for only some of the pixels, so brightness alone is counted.
  const isSubsampled = first(page, COLOUR_SPACE, 0) === Y_CB_CR;
  const bitsPerPixel = first(page, BITS_PER_SAMPLE, 1) * (isSubsampled ? 1 : samples / planes);
  const leastSize = (index: number): number => {
    if (isCompressed || (isSubsampled && index >= piecesPerPlane)) return 1;
    const rows = isTiled ? pieceHeight : Math.min(pieceHeight, height - (index % piecesPerPlane) * pieceHeight);
    return Math.ceil((pieceWidth * bitsPerPixel) / 8) * rows;
  };
  return (
    bitsPerPixel > 0 &&
    offsets.slice(0, piecesPerPlane * planes).every((offset, index) => {
      const size = sizes[index] ?? 0;
      return offset > 0 && size >= leastSize(index) && offset + size <= fileSize;
    })
  );
}

/** The first page gives the size, and the largest one counts towards the limit on pixels. */
export function checkTiff(bytes: Uint8Array, view: DataView, header: Header): boolean {
  let pages = 0;
  for (const page of directoriesOf(bytes, view)) {
    const [width, height] = [first(page, WIDTH, 0), first(page, HEIGHT, 0)];
    if (pages++ === 0) {
      const orientation = first(page, ORIENTATION, 1);
      Object.assign(header, { width, height, orientation: orientation >= 1 && orientation <= 8 ? orientation : 1 });
    }
    const tile = first(page, TILE_WIDTH, 0) * first(page, TILE_HEIGHT, 0);
    header.codedPixels = Math.max(header.codedPixels ?? 0, width * height, tile > LARGEST_ORDINARY_TILE ? tile : 0);
    if (width === 0 || height === 0 || !hasAllPieces(page, width, height, bytes.length)) return false;
  }
  return pages > 0;
}
