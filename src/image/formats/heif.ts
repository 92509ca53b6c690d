import { type Header, textAt } from './header.ts';

// AVIF and HEIC share one container, ISO/IEC 23008-12.

interface Box {
  readonly type: string;
  readonly start: number;
  readonly end: number;
}

/** No level of a real file has nearly so many. */
const MAX_BOXES = 4096;

function boxesIn(bytes: Uint8Array, view: DataView, from: number, to: number): Box[] {
  const boxes: Box[] = [];
  for (let at = from; at < to; ) {
    const size = view.getUint32(at);
    const start = at + (size === 1 ? 16 : 8);
    const end = size === 0 ? to : at + (size === 1 ? Number(view.getBigUint64(at + 8)) : size);
    if (end < start || end > to || boxes.length >= MAX_BOXES) throw new RangeError('A box does not fit its parent.');
    boxes.push({ type: textAt(bytes, at + 4, 4), start, end });
    at = end;
  }
  return boxes;
}

function find(boxes: Box[], type: string): Box {
  const box = boxes.find((candidate) => candidate.type === type);
  if (!box) throw new RangeError(`There is no ${type} box.`);
  return box;
}

/** Reads a box's integers one after another, after its version and flags. */
function fieldsOf(view: DataView, box: Box): { version: number; flags: number; read(size: number): number } {
  let at = box.start;
  const read = (size: number): number => {
    let value = 0;
    for (const end = at + size; at < end; at++) value = value * 256 + view.getUint8(at);
    if (at > box.end) throw new RangeError('A box is cut short.');
    return value;
  };
  return { version: read(1), flags: read(3), read };
}

/** The places, counted from 1, of an item's properties. */
function propertiesOf(view: DataView, associations: Box, item: number): number[] {
  const { version, flags, read } = fieldsOf(view, associations);
  for (let entries = read(4); entries > 0; entries--) {
    const id = read(version < 1 ? 2 : 4);
    const places = Array.from({ length: read(1) }, () => (flags & 1 ? read(2) & 0x7fff : read(1) & 0x7f));
    if (id === item) return places;
  }
  return [];
}

/** Whether the item has data, and the data of every item lies inside the file. */
function isLocated(view: DataView, locations: Box, item: number): boolean {
  const { version, read } = fieldsOf(view, locations);
  const sizes = read(2);
  const [offsetSize, lengthSize, baseSize] = [sizes >> 12, (sizes >> 8) & 15, (sizes >> 4) & 15];
  let found = false;
  for (let items = read(version < 2 ? 2 : 4); items > 0; items--) {
    if (read(version < 2 ? 2 : 4) === item) found = true;
    // The construction method and the data reference.
    read(version > 0 ? 4 : 2);
    const base = read(baseSize);
    const extents = read(2);
    if (extents > 1 && lengthSize === 0) return false;
    for (let extent = 0; extent < extents; extent++) {
      read(version > 0 ? sizes & 15 : 0);
      if (base + read(offsetSize) + read(lengthSize) > view.byteLength) return false;
    }
  }
  return found;
}

export function checkHeif(bytes: Uint8Array, view: DataView, header: Header): boolean {
  const inside = (box: Box, skip = 0): Box[] => boxesIn(bytes, view, box.start + skip, box.end);
  const meta = inside(find(boxesIn(bytes, view, 0, bytes.length), 'meta'), 4);
  const primary = fieldsOf(view, find(meta, 'pitm'));
  const item = primary.read(primary.version === 0 ? 2 : 4);
  const itemProperties = inside(find(meta, 'iprp'));
  const all = inside(find(itemProperties, 'ipco'));
  // The first size in the file may be that of a tile or a thumbnail, so the primary item's own is looked up.
  const own = propertiesOf(view, find(itemProperties, 'ipma'), item).flatMap((place) => all[place - 1] ?? []);
  const size = fieldsOf(view, find(own, 'ispe'));
  [header.width, header.height] = [size.read(4), size.read(4)];
  for (const { type, start } of own) {
    // These are steps of decoding, unlike an EXIF orientation, so they change the stored size.
    if (type === 'irot' && view.getUint8(start) & 1) [header.width, header.height] = [header.height, header.width];
    if (type === 'clap') {
      const side = (at: number, full: number): number =>
        Math.min(full, Math.round(view.getUint32(at) / view.getUint32(at + 4)));
      header.codedPixels = header.width * header.height;
      [header.width, header.height] = [side(start, header.width), side(start + 8, header.height)];
    }
  }
  return isLocated(view, find(meta, 'iloc'), item);
}
