import type { Bytes } from './bytes.ts';
import { parseMediaType } from './media-type.ts';

export interface DataUri {
  /** Lower case and without parameters. */
  readonly type: string;
  readonly charset: string | undefined;
  readonly name: string | undefined;
  readonly base64: boolean;
  readonly payload: string;
}

export const LONGEST_HEADER = 2048;

/** Splits an RFC 2397 Data URI, and leaves its payload encoded. */
export function parseDataUri(text: string): DataUri | undefined {
  const header = /^\s*data:((?:"[^"]*"|[^,"])*),/i.exec(text.slice(0, LONGEST_HEADER));
  if (!header) return undefined;
  const { essence, params } = parseMediaType(header[1] as string);
  if (essence && !/^[\w!#$&^.+-]+\/[\w!#$&^.+-]+$/.test(essence)) return undefined;
  const name = params.get('name') ?? params.get('filename');
  return {
    type: essence || 'text/plain',
    charset: params.get('charset'),
    name: name && decodeName(name),
    base64: /;\s*base64\s*$/i.test(header[1] as string),
    payload: text.slice(header[0].length),
  };
}

function decodeName(name: string): string {
  try {
    return decodeURIComponent(name);
  } catch {
    // A name such as 100%.txt was never escaped.
    return name;
  }
}

export function percentDecode(text: string): Bytes {
  const bytes = new TextEncoder().encode(text);
  let size = 0;
  for (let at = 0; at < bytes.length; at++) {
    const digits = bytes[at] === 37 ? String.fromCharCode(bytes[at + 1] ?? 0, bytes[at + 2] ?? 0) : '';
    const escaped = digits !== '' && /^[\da-f]{2}$/i.test(digits);
    bytes[size++] = escaped ? Number.parseInt(digits, 16) : (bytes[at] as number);
    if (escaped) at += 2;
  }
  return bytes.subarray(0, size);
}
