import { readOrientation } from './exif.ts';
import { type Header, textAt, viewOf } from './header.ts';

/** The bit depths of each colour type. */
const DEPTHS: Record<number, number[]> = { 0: [1, 2, 4, 8, 16], 2: [8, 16], 3: [1, 2, 4, 8], 4: [8, 16], 6: [8, 16] };

let crcTable: Int32Array | undefined;

function crc32(bytes: Uint8Array, start: number, end: number): number {
  crcTable ??= Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    return crc;
  });
  let crc = -1;
  for (let at = start; at < end; at++) crc = (crcTable[(crc ^ (bytes[at] as number)) & 255] as number) ^ (crc >>> 8);
  return ~crc;
}

/** Each chunk's type, and where its data starts and ends, up to IEND. */
function* chunks(bytes: Uint8Array, view: DataView): Generator<[type: string, start: number, end: number]> {
  for (let at = 8, type = ''; type !== 'IEND'; ) {
    const end = at + 8 + view.getUint32(at);
    type = textAt(bytes, at + 4, 4);
    yield [type, at + 8, end];
    at = end + 4;
  }
}

export function checkPng(bytes: Uint8Array, view: DataView, header: Header): boolean {
  if (textAt(bytes, 0, 16) !== '\x89PNG\r\n\x1a\n\0\0\0\rIHDR') return false;
  header.width = view.getUint32(16);
  header.height = view.getUint32(20);
  const colourType = view.getUint8(25);
  if (!DEPTHS[colourType]?.includes(view.getUint8(24)) || view.getUint16(26) !== 0 || view.getUint8(28) > 1)
    return false;
  let hasPalette = false;
  let dataEnd = 0;
  let dataSize = 0;
  for (const [type, start, end] of chunks(bytes, view)) {
    if (view.getInt32(end) !== crc32(bytes, start - 4, end)) return false;
    if (type === 'IDAT') {
      // The data chunks follow one another, and come after any palette.
      if ((dataEnd > 0 && dataEnd + 12 !== start) || (colourType === 3 && !hasPalette)) return false;
      dataEnd = end;
      dataSize += end - start;
    } else if (type === 'PLTE') {
      if (hasPalette || end === start || (end - start) % 3 !== 0 || end - start > 768) return false;
      hasPalette = true;
    } else if (type === 'eXIf') header.orientation = readOrientation(bytes.subarray(start, end));
    // A chunk whose name starts with a capital is one that a decoder may not skip.
    else if (start > 16 && type !== 'IEND' && !/^[a-z][A-Za-z]{3}$/.test(type)) return false;
  }
  return dataSize > 0;
}

/** Keeps the chunks that make the pixels. The others may be compressed too, and could inflate without bound. */
export function withPixelChunksOnly(bytes: Uint8Array): Uint8Array {
  const kept = new Uint8Array(bytes.length);
  kept.set(bytes.subarray(0, 8));
  let size = 8;
  for (const [type, start, end] of chunks(bytes, viewOf(bytes))) {
    if (!/^[A-Z]|tRNS/.test(type)) continue;
    kept.set(bytes.subarray(start - 8, end + 4), size);
    size += end - start + 12;
  }
  return kept.subarray(0, size);
}
