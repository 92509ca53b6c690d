import type { Header } from './header.ts';

const FILE_HEADER = 14;
const CORE_HEADER = 12;
const INFO_HEADER = 40;
const OS2_HEADER = 64;
const V5_HEADER = 124;
const HEADER_SIZES = [CORE_HEADER, INFO_HEADER, 52, 56, OS2_HEADER, 108, V5_HEADER];

const UNCOMPRESSED = 0;
const RLE8 = 1;
const RLE4 = 2;
const BIT_FIELDS = 3;
const ALPHA_BIT_FIELDS = 6;

/** The bits that a pixel may have, by compression. */
const DEPTHS: Record<number, number[]> = {
  [UNCOMPRESSED]: [1, 2, 4, 8, 16, 24, 32],
  [RLE8]: [8],
  [RLE4]: [4],
  [BIT_FIELDS]: [16, 24, 32],
  [ALPHA_BIT_FIELDS]: [16, 32],
};

/** The colour masks follow an info header. The longer headers hold them. */
const MASK_BYTES: Record<number, number> = { [BIT_FIELDS]: 12, [ALPHA_BIT_FIELDS]: 16 };

/** `MBED`, the colour space of a file that holds its own profile. */
const EMBEDDED_PROFILE = 0x4d424544;

// What a run of no pixels stands for. Any higher number counts the literal pixels that follow.
const END_OF_ROW = 0;
const END_OF_BITMAP = 1;
const JUMP = 2;

const roundUp = (size: number, unit: number): number => Math.ceil(size / unit) * unit;

/** Whether run-length data reaches its end mark, with no pixel past the last row. */
function checkRuns(view: DataView, start: number, depth: number, rows: number): boolean {
  for (let at = start, row = 0; ; ) {
    const [length, code] = [view.getUint8(at), view.getUint8(at + 1)];
    at += 2;
    if (length > 0 || code > JUMP) {
      if (row >= rows) return false;
      if (length === 0) at += roundUp((code * depth) / 8, 2);
    } else if (code === END_OF_BITMAP) return true;
    else if (code === END_OF_ROW) row++;
    else {
      row += view.getUint8(at + 1);
      at += 2;
    }
  }
}

function hasWholeProfile(view: DataView): boolean {
  const field = (at: number): number => view.getUint32(FILE_HEADER + at, true);
  const [colourSpace, offset, size] = [field(56), field(112), field(116)];
  return colourSpace !== EMBEDDED_PROFILE || FILE_HEADER + offset + size <= view.byteLength;
}

/** The sizes that the headers state for the file and its pixels are not looked at, as writers get them wrong. */
export function checkBmp(bytes: Uint8Array, view: DataView, header: Header): boolean {
  const headerSize = view.getUint32(FILE_HEADER, true);
  if (!HEADER_SIZES.includes(headerSize)) return false;
  const isCore = headerSize === CORE_HEADER;
  header.width = isCore ? view.getUint16(18, true) : view.getInt32(18, true);
  // A negative height means that the rows run from the top down.
  header.height = isCore ? view.getUint16(20, true) : Math.abs(view.getInt32(22, true));
  const planes = view.getUint16(isCore ? 22 : 26, true);
  const depth = view.getUint16(isCore ? 24 : 28, true);
  const compression = isCore ? UNCOMPRESSED : view.getUint32(30, true);
  if (planes !== 1 || !DEPTHS[compression]?.includes(depth)) return false;
  // OS/2 gives the higher numbers to other methods.
  if (headerSize === OS2_HEADER && compression > RLE4) return false;
  if (headerSize === V5_HEADER && !hasWholeProfile(view)) return false;

  const masks = headerSize === INFO_HEADER ? (MASK_BYTES[compression] ?? 0) : 0;
  const smallestPalette = depth <= 8 ? 3 : 0;
  const start = view.getUint32(10, true);
  if (start < FILE_HEADER + headerSize + masks + smallestPalette) return false;
  if (compression === RLE8 || compression === RLE4) return checkRuns(view, start, depth, header.height);
  return start + roundUp((header.width * depth) / 8, 4) * header.height <= bytes.length;
}
