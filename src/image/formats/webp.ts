import { readOrientation } from './exif.ts';
import { type Header, textAt } from './header.ts';

type Size = [width: number, height: number];

const uint24 = (view: DataView, at: number): number => view.getUint16(at, true) + view.getUint8(at + 2) * 65_536;

/** The size in a lossy or a lossless bitstream, if it starts as one should. */
function bitstreamSize(type: string, view: DataView, at: number): Size | undefined {
  if (type === 'VP8 ') {
    if (uint24(view, at + 3) !== 0x2a019d) return undefined;
    return [view.getUint16(at + 6, true) & 0x3fff, view.getUint16(at + 8, true) & 0x3fff];
  }
  const bits = view.getUint32(at + 1, true);
  return view.getUint8(at) === 0x2f ? [(bits & 0x3fff) + 1, ((bits >> 14) & 0x3fff) + 1] : undefined;
}

export function checkWebp(bytes: Uint8Array, view: DataView, header: Header): boolean {
  const end = 8 + view.getUint32(4, true);
  let images = 0;
  for (let at = 12; at < end; ) {
    const type = textAt(bytes, at, 4);
    const start = at + 8;
    const size = view.getUint32(at + 4, true);
    if (type === 'VP8X' && at === 12) {
      header.width = uint24(view, start + 4) + 1;
      header.height = uint24(view, start + 7) + 1;
    } else if (type === 'VP8 ' || type === 'VP8L') {
      const frame = bitstreamSize(type, view, start);
      if (frame && at === 12) [header.width, header.height] = frame;
      if (!frame || frame[0] > header.width || frame[1] > header.height) return false;
      images++;
    } else if (type === 'EXIF') header.orientation = readOrientation(bytes.subarray(start, start + size));
    if (start + size > end) return false;
    // A frame of an animation holds chunks of its own after 16 bytes.
    at = type === 'ANMF' ? start + 16 : start + size + (size & 1);
  }
  return images > 0 && end <= bytes.length;
}
