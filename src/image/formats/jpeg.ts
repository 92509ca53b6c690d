import { readOrientation } from './exif.ts';
import { type Header, textAt, viewOf } from './header.ts';

const TEMPORARY = 0x01;
const FIRST_RESTART = 0xd0;
const LAST_RESTART = 0xd7;
const START_OF_IMAGE = 0xd8;
const END_OF_IMAGE = 0xd9;
const START_OF_SCAN = 0xda;
const QUANTIZATION_TABLE = 0xdb;
const APP0 = 0xe0;
const APP1 = 0xe1;

/** Encoders write about ten. Each costs a decoder a pass over the image, so thousands would stall it. */
const MAX_SCANS = 256;

const isFrame = (marker: number): boolean => marker >= 0xc0 && marker <= 0xcf && ![0xc4, 0xc8, 0xcc].includes(marker);

const isRestart = (marker: number): boolean => marker >= FIRST_RESTART && marker <= LAST_RESTART;

/**
 * Where the next segment starts, after a scan's data or any spare bytes. A 0xFF starts none if it is followed by zero,
 * by another 0xFF, or by a marker that stands alone.
 */
function nextSegment(bytes: Uint8Array, from: number): number {
  for (let at = bytes.indexOf(0xff, from); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
    const next = bytes[at + 1] as number;
    if (next !== 0 && next !== 0xff && next !== TEMPORARY && !isRestart(next)) return at;
  }
  return bytes.length;
}

/** Each segment's marker, and where its content starts and ends, up to the end marker. */
function* segments(bytes: Uint8Array, view: DataView): Generator<[marker: number, start: number, end: number]> {
  // What follows the end marker is not looked at: phones put depth maps and videos there.
  for (let at = nextSegment(bytes, 2); view.getUint8(at + 1) !== END_OF_IMAGE; ) {
    const [marker, length] = [view.getUint8(at + 1), view.getUint16(at + 2)];
    // A length counts its own two bytes, but decoders also take zero for empty metadata.
    const end = at + 2 + (marker >= APP0 ? Math.max(length, 2) : length);
    yield [marker, at + 4, end];
    at = nextSegment(bytes, end);
  }
}

export function checkJpeg(bytes: Uint8Array, view: DataView, header: Header): boolean {
  let frame = 0;
  let scans = 0;
  let hasTables = false;
  let hasExif = false;
  for (const [marker, start, end] of segments(bytes, view)) {
    if (marker < 0xc0 || marker === START_OF_IMAGE || end < start) return false;
    if (isFrame(marker)) {
      const components = view.getUint8(start + 5);
      if (frame || components < 1 || components > 4 || end - start !== 6 + components * 3) return false;
      frame = marker;
      header.height = view.getUint16(start + 1);
      header.width = view.getUint16(start + 3);
      header.unusual = marker > 0xc2 || view.getUint8(start) !== 8 || components % 2 === 0;
    } else if (marker === START_OF_SCAN) {
      const lossless = (frame & 3) === 3;
      if (!frame || !(hasTables || lossless) || end - start !== 4 + view.getUint8(start) * 2 || ++scans > MAX_SCANS)
        return false;
      // Arithmetic coding alone can code a scan in no bytes.
      if (frame < 0xc8 && nextSegment(bytes.subarray(end, end + 3), 0) === 0) return false;
    } else if (marker === APP1 && !hasExif && textAt(bytes, start, 5) === 'Exif\0') {
      hasExif = true;
      header.orientation = readOrientation(bytes.subarray(start, end));
    }
    hasTables ||= marker === QUANTIZATION_TABLE;
  }
  return scans > 0;
}

/** libjpeg reports only its first warning, so one about spare bytes would hide a later one about damage. */
export function withoutSpareBytes(bytes: Uint8Array): Uint8Array {
  const kept = new Uint8Array(bytes.length);
  kept.set([0xff, START_OF_IMAGE]);
  let size = 2;
  for (const [marker, start, end] of segments(bytes, viewOf(bytes))) {
    const segment = bytes.subarray(start - 4, marker === START_OF_SCAN ? nextSegment(bytes, end) : end);
    kept.set(segment, size);
    size += segment.length;
  }
  kept.set([0xff, END_OF_IMAGE], size);
  return kept.subarray(0, size + 2);
}
