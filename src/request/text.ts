import * as messages from '../errors/messages.ts';
import { shorten } from '../objects.ts';
import { Refusal } from './refusal.ts';
import { isValidUtf8 } from './utf8.ts';

const lenient = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

type Decode = (bytes: Uint8Array) => string;

/** TextDecoder reads "ascii" as windows-1252, which would turn any stray byte into a letter. */
export function isUtf8(charset: string | undefined): boolean {
  return charset === undefined || /^(utf-?8|(us-)?ascii)$/i.test(charset);
}

/** Gives a decoder that refuses bytes which are not valid in the charset. */
export function decoderFor(charset?: string): Decode {
  if (isUtf8(charset)) return decodeUtf8;
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(charset, { fatal: true, ignoreBOM: true });
  } catch {
    throw new Refusal(415, messages.unsupportedCharset, { charset: shorten(String(charset)) });
  }
  return (bytes) => {
    try {
      // Node 20 decodes windows-1252 correctly only as a stream.
      return decoder.decode(bytes, { stream: true }) + decoder.decode();
    } catch {
      throw new Refusal(400, messages.badText, { charset: decoder.encoding.toUpperCase() });
    }
  };
}

export function decodeLeniently(bytes: Uint8Array): string {
  return lenient.decode(bytes);
}

/** The bytes are checked only where the text has U+FFFD, which stands for any that are not valid. */
export function decodeUtf8(bytes: Uint8Array): string {
  const text = lenient.decode(bytes);
  if (!text.includes('\ufffd') || isValidUtf8(bytes, 0, bytes.length)) return text;
  throw new Refusal(400, messages.badText, { charset: 'UTF-8' });
}

/** A byte-order mark shows the encoding, and so do the zero bytes of UTF-16 around a first ASCII character. */
export function detectCharset({ 0: a, 1: b, 2: c, 3: d }: Uint8Array): string | undefined {
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) return 'utf-32';
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if ((a === 0xff && b === 0xfe) || b === 0) return 'utf-16le';
  return (a === 0xfe && b === 0xff) || a === 0 ? 'utf-16be' : undefined;
}

/** Decodes a whole document. What its bytes show counts for more than the declared charset. */
export function decodeDocument(bytes: Uint8Array, declared?: string): string {
  const text = decoderFor(detectCharset(bytes) ?? declared)(bytes);
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}
