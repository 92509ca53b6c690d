import { bytes, compress } from '../support/forms.ts';
import images from './images.json' with { type: 'json' };

export const names = Object.keys(images);
export const image = (name) => Uint8Array.from(atob(images[name]), (char) => char.charCodeAt(0));

export const uint32 = (value) => [value >>> 24, (value >>> 16) & 255, (value >>> 8) & 255, value & 255];

export function chunk(type, data = []) {
  let crc = -1;
  for (const byte of bytes(type, data)) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return bytes(uint32(data.length), type, data, uint32(~crc));
}

/** A greyscale PNG. `rows` are the raw scan lines, each after its filter byte. */
export async function png(width, height, rows, before = [], after = []) {
  const header = chunk('IHDR', [...uint32(width), ...uint32(height), 8, 0, 0, 0, 0]);
  return bytes(
    [0x89],
    'PNG\r\n\x1a\n',
    header,
    ...before,
    chunk('IDAT', await compress(bytes(rows), 'deflate')),
    ...after,
    chunk('IEND'),
  );
}

export const exif = (orientation) =>
  bytes('MM', [0, 42, 0, 0, 0, 8, 0, 1, 1, 18, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0, 0, 0, 0, 0]);

export const withExif = (jpeg, orientation) =>
  bytes([255, 0xd8, 255, 0xe1, 0, 34], 'Exif\0\0', exif(orientation), jpeg.subarray(2));

export const markerAt = (jpeg, marker) => jpeg.findIndex((byte, at) => byte === 255 && jpeg[at + 1] === marker);
