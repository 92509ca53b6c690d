// multipart/form-data (RFC 7578). `Response.formData` has no limits, and turns broken text into U+FFFD.

import * as messages from '../../errors/messages.ts';
import { decodeBase64 } from '../../formats/base64.ts';
import type { Bytes } from '../../formats/bytes.ts';
import { decodeQuotedPrintable } from '../../formats/escapes.ts';
import { parseMediaType } from '../../formats/media-type.ts';
import type { Part } from '../nesting.ts';
import { orRefusal, Refusal } from '../refusal.ts';
import { decoderFor } from '../text.ts';
import type { KeyTree } from './key-tree.ts';
import { splitParts } from './multipart-split.ts';
import { type PartHeaders, readHeaders } from './part-headers.ts';

export function readMultipart(bytes: Bytes, tree: KeyTree, params: ReadonlyMap<string, string>): void {
  let charset = params.get('charset');
  // An unknown charset of the whole body is refused as such.
  decoderFor(charset);
  let number = 0;
  for (const { headers: raw, content } of splitParts(bytes, params.get('boundary'))) {
    const headers = readHeaders(raw, charset);
    const { name, filename, type } = headers;
    number++;
    if (name === undefined) throw new Refusal(400, messages.unnamedPart, { part: number });
    if (filename === undefined && /^multipart\/mixed\b/i.test(type)) {
      const refusal = orRefusal(() => readFiles(name, content, type, tree, number));
      if (refusal?.status === 413) throw refusal;
      if (refusal) tree.add(name, refusal);
    } else if (filename !== '' || content.length > 0) {
      // A file input that nobody has touched sends an empty name and no content.
      tree.add(name, partOf(headers, content, charset, number));
    }
    // A browser fills an input of this name with the charset that it has used.
    if (name === '_charset_') charset = knownCharset(content) ?? charset;
  }
}

export function knownCharset(content: Bytes): string | undefined {
  const label = String.fromCharCode(...content.subarray(0, 40)).trim();
  return orRefusal(() => decoderFor(label)) instanceof Refusal ? undefined : label;
}

/** curl sends several files of one name as a multipart body inside the part. */
function readFiles(name: string, bytes: Bytes, type: string, tree: KeyTree, number: number): undefined {
  for (const { headers, content } of splitParts(bytes, parseMediaType(type).params.get('boundary'))) {
    tree.add(name, partOf(readHeaders(headers, undefined), content, undefined, number));
  }
}

function partOf(
  { filename, type, encoding, refusal }: PartHeaders,
  sent: Bytes,
  fallback: string | undefined,
  number: number,
): Part | Refusal {
  if (refusal) return refusal.status === 400 ? new Refusal(400, messages.badPartName, { part: number }) : refusal;
  const content = undoEncoding(sent, encoding, number);
  if (content instanceof Refusal) return content;
  const charset = (type && parseMediaType(type).params.get('charset')) || fallback;
  return { content, type, charset, filename, wasBase64: encoding === 'base64' };
}

export const isUnencoded = (encoding: string): boolean => /^(|7bit|8bit|binary)$/.test(encoding);

function undoEncoding(content: Bytes, encoding: string, part: number): Bytes | Refusal {
  if (isUnencoded(encoding)) return content;
  if (encoding !== 'base64' && encoding !== 'quoted-printable') {
    const accepted = 'binary, 8bit, 7bit, base64, quoted-printable';
    return new Refusal(415, messages.unsupported, { header: 'Content-Transfer-Encoding', accepted });
  }
  const decoded =
    encoding === 'base64' ? decodeBase64(new TextDecoder().decode(content)) : decodeQuotedPrintable(content);
  return decoded ?? new Refusal(400, messages.badPartEncoding, { part, format: encoding });
}
