// The headers of one part of a multipart body.

import { decodeBase64 } from '../../formats/base64.ts';
import type { Bytes } from '../../formats/bytes.ts';
import { percentDecode } from '../../formats/escapes.ts';
import { parseMediaType } from '../../formats/media-type.ts';
import { orRefusal, Refusal } from '../refusal.ts';
import { decodeLeniently, decoderFor } from '../text.ts';

export interface PartHeaders {
  readonly name: string | undefined;
  readonly filename: string | undefined;
  readonly type: string;
  /** The Content-Transfer-Encoding, in lower case. */
  readonly encoding: string;
  /** Set if a name has bytes that are not valid in its charset. */
  readonly refusal: Refusal | undefined;
}

/** All that a browser writes for a text input. */
const PLAIN = /^Content-Disposition: form-data; name="([\w.[\]-]+)"\r\n\r\n$/;

export function readHeaders(bytes: Bytes, charset: string | undefined): PartHeaders {
  const decoded = orRefusal(() => decoderFor(charset)(bytes));
  const plain = typeof decoded === 'string' && PLAIN.exec(decoded);
  if (plain) return { name: plain[1], filename: undefined, type: '', encoding: '', refusal: undefined };

  // A line that starts with white space goes on from the one before.
  const text = (typeof decoded === 'string' ? decoded : decodeLeniently(bytes)).replace(/\r?\n(?=[ \t])/g, '');
  const { params } = parseMediaType(/^content-disposition[ \t]*:([^\r\n]*)/im.exec(text)?.[1] ?? '');
  const [name, filename] = [parameterOf(params, 'name'), parameterOf(params, 'filename')];
  const isBroken = decoded instanceof Refusal && `${name}${filename}`.includes('\ufffd');
  return {
    name: name instanceof Refusal ? params.get('name*') : name,
    filename: filename instanceof Refusal ? '?' : filename,
    type: /^content-type[ \t]*:(.*)/im.exec(text)?.[1]?.trim() ?? '',
    encoding: /^content-transfer-encoding[ \t]*:(.*)/im.exec(text)?.[1]?.trim().toLowerCase() ?? '',
    refusal: isBroken ? decoded : [name, filename].find((value) => value instanceof Refusal),
  };
}

/** A parameter in the best of its spellings. The plain one is the fallback of a client that also sends the extended one. */
function parameterOf(params: ReadonlyMap<string, string>, key: string): string | Refusal | undefined {
  const extended = orRefusal(() => extendedValue(params, key));
  const plain = params.get(key);
  if ((extended && typeof extended === 'string') || plain === undefined) return extended;
  // Browsers write a quote or a line break as a percent escape.
  return orRefusal(() => decodeWords(plain.replace(/%(22|0d|0a)/gi, decodeURIComponent)));
}

/** RFC 8187's `filename*=utf-8''…`, which RFC 2231 may also cut into `filename*0*`, `filename*1` and so on. */
function extendedValue(params: ReadonlyMap<string, string>, key: string): string | undefined {
  let value = params.get(`${key}*`);
  for (let index = 0; params.has(`${key}*${index}*`) || params.has(`${key}*${index}`); index++) {
    value =
      (value ?? '') + (params.get(`${key}*${index}*`) ?? params.get(`${key}*${index}`)?.replace(/[%']/g, escapeSign));
  }
  if (value === undefined) return undefined;
  const [, charset, escaped = value] = /^([^']*)'[^']*'(.*)$/s.exec(value) ?? [];
  return decoderFor(charset || undefined)(percentDecode(escaped));
}

const escapeSign = (sign: string): string => `%${sign.charCodeAt(0).toString(16)}`;

const ENCODED_WORD = /=\?([\w-]+)(?:\*[\w-]+)?\?([bq])\?([^?\s]*)\?=/gi;

/** RFC 2047's `=?utf-8?B?…?=`, as .NET writes a name. It counts only if the whole name is such words. */
function decodeWords(text: string): string {
  if (!text.startsWith('=?') || text.replace(ENCODED_WORD, '').trim() !== '') return text;
  let charset: string | undefined;
  let escaped = '';
  for (const [, label, kind = '', digits = ''] of text.matchAll(ENCODED_WORD)) {
    const isBase64 = /b/i.test(kind);
    // The URL-safe alphabet has no place in a word.
    const bytes = isBase64 && !/[-_]/.test(digits) && decodeBase64(digits);
    if (isBase64 && !bytes) return text;
    charset ??= label;
    escaped += bytes
      ? String.fromCharCode(...bytes).replace(/[%\x80-\xff]/g, escapeSign)
      : digits.replace(/[%_=]/g, (sign) => Q_SIGNS[sign] as string);
  }
  // A character may be cut between two words.
  return decoderFor(charset)(percentDecode(escaped));
}

/** The signs of the Q encoding, as a URL writes them. */
const Q_SIGNS: Readonly<Record<string, string>> = { '%': '%25', _: ' ', '=': '%' };
