import type { Header } from './header.ts';

const EXTENSION = 0x21;
const FRAME = 0x2c;
const TRAILER = 0x3b;
const FRAME_CONTROL = 0xf9;

const paletteSize = (flags: number): number => (flags & 0x80 ? 6 << (flags & 7) : 0);

export function checkGif(bytes: Uint8Array, view: DataView, header: Header): boolean {
  header.width = view.getUint16(6, true);
  header.height = view.getUint16(8, true);
  let frames = 0;
  // The frames that the blocks so far have announced.
  let promised = 1;
  for (let at = 13 + paletteSize(view.getUint8(10)); view.getUint8(at) !== TRAILER; at++) {
    // Some writers end a block twice.
    if (view.getUint8(at) === 0) continue;
    if (view.getUint8(at) === EXTENSION) {
      if (view.getUint8(at + 1) === FRAME_CONTROL) promised = frames + 1;
      at += 2;
    } else if (view.getUint8(at) === FRAME) {
      // Decoders grow the canvas for a frame that lies outside it, so that counts towards the limits.
      header.width = Math.max(header.width, view.getUint16(at + 1, true) + view.getUint16(at + 5, true));
      header.height = Math.max(header.height, view.getUint16(at + 3, true) + view.getUint16(at + 7, true));
      at += 11 + paletteSize(view.getUint8(at + 9));
      if (view.getUint8(at - 1) > 11 || view.getUint8(at) === 0) return false;
      frames++;
    } else return false;
    while (view.getUint8(at) > 0) at += view.getUint8(at) + 1;
    // Some leave out the trailer. Such a file ends with a whole block, and owes no frame.
    if (at === bytes.length - 1) return frames >= promised;
  }
  return frames > 0;
}
