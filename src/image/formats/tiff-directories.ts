import { textAt } from './header.ts';

/** The whole numbers of a tag in one directory. There are none if the tag is absent. */
export type Directory = (tag: number) => number[];

const BIG_TIFF = 43;

/** The bytes of one value, by its type's number. A reader skips a type that it does not know. */
const VALUE_SIZES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];

/** BYTE, SHORT, LONG and LONG8, and their signed kinds. */
const WHOLE_NUMBERS = [1, 3, 4, 16, 6, 8, 9, 17];

/** The longest list is that of a page's strips or tiles, and no real page has nearly so many. */
const MAX_VALUES = 1_000_000;

/** Each page's directory, in TIFF or BigTIFF. It throws a `RangeError` if one, or a value of one, is outside the file. */
export function* directoriesOf(bytes: Uint8Array, view: DataView): Generator<Directory> {
  const little = textAt(bytes, 0, 2) === 'II';
  const isBig = view.getUint16(2, little) === BIG_TIFF;
  const [countSize, offsetSize] = isBig ? [8, 8] : [2, 4];
  const entrySize = 4 + 2 * offsetSize;

  // Directories may share their values or form a circle, so reading stops at what a file of this size can hold.
  let readsLeft = bytes.length;
  const read = (at: number, size: number): number => {
    if (--readsLeft < 0) throw new RangeError('The directories overlap.');
    if (size === 1) return view.getUint8(at);
    if (size === 2) return view.getUint16(at, little);
    return size === 4 ? view.getUint32(at, little) : Number(view.getBigUint64(at, little));
  };

  for (let at = read(offsetSize, offsetSize); at !== 0; at = read(at, offsetSize)) {
    const entries = new Map<number, { start: number; count: number; size: number }>();
    const end = at + countSize + read(at, countSize) * entrySize;
    for (at += countSize; at < end; at += entrySize) {
      const [tag, type, count] = [read(at, 2), read(at + 2, 2), read(at + 4, offsetSize)];
      const size = VALUE_SIZES[type] ?? 0;
      // Values that fit stand in the place of their offset.
      const place = at + 4 + offsetSize;
      const start = count * size <= offsetSize ? place : read(place, offsetSize);
      if (start + count * size > bytes.length) throw new RangeError('A value is cut short.');
      if (WHOLE_NUMBERS.includes(type) && !entries.has(tag)) entries.set(tag, { start, count, size });
    }
    yield (tag) => {
      const { start = 0, count = 0, size = 0 } = entries.get(tag) ?? {};
      if (count > MAX_VALUES) throw new RangeError('A tag has too many values.');
      return Array.from({ length: count }, (_, index) => read(start + index * size, size));
    };
  }
}
