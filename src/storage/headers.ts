// Turns the file name and type that a client has sent into safe headers for the stored object.

import { UNKNOWN_TYPE } from '../fields/file/upload.ts';
import type { FileFacts } from './store.ts';

/** Stores limit the size of their headers, and a character may take twelve bytes there. */
const LONGEST_NAME = 120;

/** A browser that opens the object downloads it, so an uploaded page does not run even from a public bucket. */
export function headersFor({ name, type }: FileFacts): { contentType: string; contentDisposition: string } {
  const characters = [...name.toWellFormed()];
  // The end of a long name is kept, because it has the extension.
  const short =
    characters.length > LONGEST_NAME
      ? [...characters.slice(0, LONGEST_NAME - 20), ...characters.slice(-20)]
      : characters;
  const escaped = encodeURIComponent(short.join('')).replace(
    /['()*]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return {
    contentType: /^[!-~][ -~]{0,254}$/.test(type) ? type : UNKNOWN_TYPE,
    contentDisposition: `attachment; filename*=UTF-8''${escaped}`,
  };
}
