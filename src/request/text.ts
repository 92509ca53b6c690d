import * as messages from '../errors/messages.ts';
import { shorten } from '../objects.ts';
import { Refusal } from './refusal.ts';

const STRICT = { fatal: true, ignoreBOM: true };
const utf8 = /* @__PURE__ */ new TextDecoder('utf-8', STRICT);
const lenient = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

/** The first byte of a real U+FFFD. */
const REPLACEMENT_LEAD = 0xef;

export type Decode = (bytes: Uint8Array) => string;

/** TextDecoder reads "ascii" as windows-1252, which would turn any stray byte into a letter. */
export function isUtf8(charset: string | undefined): boolean {
  return charset === undefined || /^(utf-?8|(us-)?ascii)$/i.test(charset);
}

/** Gives a decoder that refuses bytes which are not valid in the charset. */
export function decoderFor(charset?: string): Decode {
  if (isUtf8(charset)) return decodeUtf8;
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(charset, STRICT);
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

/** The strict decoder takes twice the memory on Deno, and its exception is slow, so it runs only where there is doubt. */
export function decodeUtf8(bytes: Uint8Array): string {
  const text = lenient.decode(bytes);
  if (!text.includes('\ufffd') || (bytes.includes(REPLACEMENT_LEAD) && isValidUtf8(bytes))) return text;
  throw new Refusal(400, messages.badText, { charset: 'UTF-8' });
}

function isValidUtf8(bytes: Uint8Array): boolean {
  try {
    utf8.decode(bytes);
    return true;
  } catch {
    return false;
  }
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
