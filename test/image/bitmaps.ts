// BMP and TIFF files: those that Pillow wrote, and the kinds that it can only read.
import written from './bitmaps.json' with { type: 'json' };

const filled = (length) => Array(length).fill(0x11);

function number(value, size, little = true) {
  const digits = Array.from({ length: size }, (_, at) => Number(BigInt.asUintN(8, BigInt(value) >> BigInt(8 * at))));
  return little ? digits : digits.reverse();
}

export function bmp({ size = 40, width = 48, height = 32, depth = 1, compression = 0, masks = [], data = undefined }) {
  const side = size === 12 ? 2 : 4;
  const fields = [number(size, 4), number(width, side), number(height, side), number(1, 2), number(depth, 2)];
  if (size > 12) fields.push(number(compression, 4), Array(20).fill(0), ...masks.map((mask) => number(mask, 4)));
  const header = fields.flat();
  while (header.length < size) header.push(0);
  const palette = filled(depth > 8 ? 0 : 2 ** depth * (size === 12 ? 3 : 4));
  const pixels = data ?? filled(Math.ceil((width * depth) / 32) * 4 * Math.abs(height));
  const start = 14 + header.length + palette.length;
  const fileHeader = [66, 77, number(start + pixels.length, 4), number(0, 4), number(start, 4)];
  return Uint8Array.from([fileHeader.flat(), header, palette, pixels].flat());
}

/** Each page has the sizes of its strips or tiles as `pieces`, and any tags by number. Its data follows its directory. */
export function tiff(pages, { little = true, big = false, circle = false } = {}) {
  const [countSize, word] = big ? [8, 8] : [2, 4];
  const put = (value, size = word) => number(value, size, little);
  const version = big ? [put(43, 2), put(8, 2), put(0, 2)].flat() : put(42, 2);
  const file = [...(little ? [73, 73] : [77, 77]), ...version, ...put(2 * word)];
  for (const [index, { pieces = [192], ...given }] of pages.entries()) {
    const [offsetsTag, sizesTag] = given[322] ? [324, 325] : [273, 279];
    const tags = { 256: [48], 257: [32], 258: [1], 262: [1], [offsetsTag]: pieces, [sizesTag]: pieces, ...given };
    const lists = Object.values(tags).filter((values) => values.length > 1);
    const listsAt = file.length + countSize + Object.keys(tags).length * (4 + 2 * word) + word;
    let end = listsAt + lists.flat().length * word;
    tags[offsetsTag] = [];
    for (const size of pieces) {
      tags[offsetsTag].push(end);
      end += size;
    }
    const outside = [];
    file.push(...put(Object.keys(tags).length, countSize));
    for (const [tag, values] of Object.entries(tags)) {
      file.push(...put(tag, 2), ...put(big ? 16 : 4, 2), ...put(values.length));
      file.push(...put(values.length > 1 ? listsAt + outside.length : values[0]));
      if (values.length > 1) outside.push(...values.flatMap((value) => put(value)));
    }
    const afterLast = circle ? 2 * word : 0;
    file.push(...put(index < pages.length - 1 ? end : afterLast), ...outside, ...pieces.flatMap(filled));
  }
  return Uint8Array.from(file);
}

const rows = (row) => [...Array(32).fill(row).flat(), 0, 1];
const RGB565 = { depth: 16, compression: 3, masks: [0xf800, 0x7e0, 0x1f] };

/** Each is 48 × 32. */
export const bitmaps = {
  ...Object.fromEntries(
    Object.entries(written).map(([name, text]) => [name, Uint8Array.from(atob(text), (char) => char.charCodeAt(0))]),
  ),
  'core.bmp': bmp({ size: 12 }),
  'v4.bmp': bmp({ size: 108, depth: 4 }),
  'v5.bmp': bmp({ size: 124, ...RGB565 }),
  'fields.bmp': bmp(RGB565),
  'top-down.bmp': bmp({ height: -32, depth: 24 }),
  'rle8.bmp': bmp({ depth: 8, compression: 1, data: rows([45, 7, 0, 3, 0, 1, 0, 0, 0, 0]) }),
  'rle4.bmp': bmp({ depth: 4, compression: 2, data: rows([42, 7, 0, 6, 0, 1, 0, 0, 0, 0]) }),
  'motorola.tiff': tiff([{ 278: [20], pieces: [120, 72] }], { little: false }),
  'tiles.tiff': tiff([{ 322: [32], 323: [16], pieces: [64, 64, 64, 64] }]),
  'planes.tiff': tiff([{ 258: [8, 8, 8], 262: [2], 277: [3], 284: [2], pieces: [1536, 1536, 1536] }]),
  'big.tiff': tiff([{}, { 278: [16], pieces: [96, 96] }], { big: true }),
};
