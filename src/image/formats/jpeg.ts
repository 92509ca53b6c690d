import { readOrientation } from './exif.ts';
import { type Header, textAt } from './header.ts';

const END_OF_IMAGE = 0xd9;
const START_OF_SCAN = 0xda;
const QUANTIZATION_TABLE = 0xdb;
const APP1 = 0xe1;

/** Encoders write about ten. Each costs a decoder a pass over the image, so thousands would stall it. */
const MAX_SCANS = 256;

const isFrame = (marker: number): boolean => marker >= 0xc0 && marker <= 0xcf && ![0xc4, 0xc8, 0xcc].includes(marker);

/** Where the next marker stands: inside a scan, 0xFF is followed by zero or by a restart marker. */
function endOfScan(bytes: Uint8Array, from: number): number {
  for (let at = bytes.indexOf(0xff, from); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
    const next = bytes[at + 1] as number;
    if (next !== 0 && next !== 0xff && (next & 0xf8) !== 0xd0) return at;
  }
  return bytes.length;
}

export function checkJpeg(bytes: Uint8Array, view: DataView, header: Header): boolean {
  let frame = 0;
  let scans = 0;
  let hasTables = false;
  let hasExif = false;
  for (let at = 2; view.getUint8(at) === 0xff; ) {
    while (view.getUint8(at + 1) === 0xff) at++;
    const marker = view.getUint8(at + 1);
    // What follows the end marker is not looked at: phones put depth maps and videos there.
    if (marker === END_OF_IMAGE) return scans > 0;
    const start = at + 4;
    at += 2 + view.getUint16(at + 2);
    if (marker < 0xc0 || (marker >= 0xd0 && marker <= 0xd8) || at < start) return false;
    if (isFrame(marker)) {
      const components = view.getUint8(start + 5);
      if (frame || components < 1 || components > 4 || at - start !== 6 + components * 3) return false;
      frame = marker;
      header.height = view.getUint16(start + 1);
      header.width = view.getUint16(start + 3);
      header.unusual = marker > 0xc2 || view.getUint8(start) !== 8 || components % 2 === 0;
    } else if (marker === START_OF_SCAN) {
      const lossless = (frame & 3) === 3;
      if (!frame || !(hasTables || lossless) || at - start !== 4 + view.getUint8(start) * 2 || ++scans > MAX_SCANS)
        return false;
      const dataStart = at;
      at = endOfScan(bytes, at);
      // Arithmetic coding alone can code a scan in no bytes.
      if (at === dataStart && frame < 0xc8) return false;
    } else if (marker === APP1 && !hasExif && textAt(bytes, start, 5) === 'Exif\0') {
      hasExif = true;
      header.orientation = readOrientation(bytes.subarray(start, at));
    }
    hasTables ||= marker === QUANTIZATION_TABLE;
  }
  return false;
}
