import { textAt, viewOf } from './header.ts';

const ORIENTATION_TAG = 0x0112;

/** Reads the orientation from EXIF data. Broken EXIF is common, and does not make the image broken. */
export function readOrientation(exif: Uint8Array): number {
  const tiff = textAt(exif, 0, 4) === 'Exif' ? exif.subarray(6) : exif;
  if (tiff.length < 8) return 1;
  const view = viewOf(tiff);
  const little = textAt(tiff, 0, 2) === 'II';
  const directory = view.getUint32(4, little);
  const count = directory + 2 <= tiff.length ? view.getUint16(directory, little) : 0;
  const end = Math.min(directory + 2 + count * 12, tiff.length);
  for (let at = directory + 2; at + 12 <= end; at += 12) {
    const value = view.getUint16(at + 8, little);
    if (view.getUint16(at, little) === ORIENTATION_TAG && value >= 1 && value <= 8) return value;
  }
  return 1;
}
