import { checkBmp } from './formats/bmp.ts';
import { checkGif } from './formats/gif.ts';
import { type Header, type KnownFormat, type StructureCheck, textAt, viewOf } from './formats/header.ts';
import { checkHeif } from './formats/heif.ts';
import { checkJpeg } from './formats/jpeg.ts';
import { checkPng } from './formats/png.ts';
import { checkTiff } from './formats/tiff.ts';
import { checkWebp } from './formats/webp.ts';

interface Format {
  readonly name: string;
  readonly check: StructureCheck;
  /** Accepted only where `mime` names it, so that no program gets a format that it does not expect. */
  readonly optIn?: true;
}

export const FORMATS: Record<KnownFormat, Format> = {
  png: { name: 'PNG', check: checkPng },
  jpeg: { name: 'JPEG', check: checkJpeg },
  gif: { name: 'GIF', check: checkGif },
  webp: { name: 'WebP', check: checkWebp },
  avif: { name: 'AVIF', check: checkHeif },
  heic: { name: 'HEIC', check: checkHeif },
  bmp: { name: 'BMP', check: checkBmp, optIn: true },
  tiff: { name: 'TIFF', check: checkTiff, optIn: true },
};

/** The format that a file's first bytes show. */
export function sniff(bytes: Uint8Array): KnownFormat | undefined {
  const start = textAt(bytes, 0, 64);
  if (start.startsWith('\x89PNG')) return 'png';
  if (start.startsWith('\xff\xd8\xff')) return 'jpeg';
  if (/^GIF8[79]a/.test(start)) return 'gif';
  if (/^RIFF.{4}WEBP/s.test(start)) return 'webp';
  if (start.startsWith('BM')) return 'bmp';
  if (/^(II[*+]\0|MM\0[*+])/.test(start)) return 'tiff';
  if (start.slice(4, 8) !== 'ftyp') return undefined;
  const brands = start.slice(8, viewOf(bytes).getUint32(0));
  if (/^(.{4})*avi[fs]/s.test(brands)) return 'avif';
  return /^(.{4})*he(i[cxms]|v[cx])/s.test(brands) ? 'heic' : undefined;
}

export function inspect(bytes: Uint8Array, format: KnownFormat): Header & { readonly intact: boolean } {
  const header: Header = { width: 0, height: 0, orientation: 1, unusual: false };
  let intact = false;
  try {
    intact = FORMATS[format].check(bytes, viewOf(bytes), header);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return { ...header, intact: intact && header.width > 0 && header.height > 0 };
}
