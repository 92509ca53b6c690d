// Reads a multipart part for a file field. The field's shape refers to this code, so programs without files do not bundle it.

import type { Bytes } from '../../formats/bytes.ts';
import type { Part } from '../nesting.ts';
import { orRefusal } from '../refusal.ts';
import { decodeUtf8 } from '../text.ts';
import { toFile } from './leaf.ts';

export function readFilePart(part: Part): File | null | undefined {
  if (isUntouched(part)) return undefined;
  return isFile(part) ? toFile(part) : null;
}

/** Node drops the empty name of a file input that nobody has touched, when it sends a form on. */
function isUntouched({ content, filename, type }: Part): boolean {
  return content.length === 0 && !filename && /^application\/octet-stream/i.test(type);
}

export function isFileByHeaders({ filename, type }: Pick<Part, 'filename' | 'type'>): boolean {
  return filename !== undefined || (type !== '' && !/^text\/plain/i.test(type));
}

/** Whether a part for a file field is the file itself, and not a Data URI or BASE64. */
function isFile({ content, type, filename, wasBase64 }: Part): boolean {
  if (isFileByHeaders({ filename, type })) return true;
  if (wasBase64) return !/^data:/i.test(String.fromCharCode(...content.subarray(0, 5)));
  return type === '' && !isText(content);
}

function isText(content: Bytes): boolean {
  const text = orRefusal(() => decodeUtf8(content));
  return typeof text === 'string' && !/[^\P{Cc}\t\n\r]/u.test(text);
}
