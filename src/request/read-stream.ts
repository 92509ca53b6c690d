import * as messages from '../errors/messages.ts';
import { type Bytes, release, SMALL } from '../formats/bytes.ts';
import { ignore } from '../objects.ts';
import { malformed, Refusal } from './refusal.ts';

export interface Content {
  readonly bytes: Bytes;
  /** Whether nothing else has these bytes, so that a parser may free them. */
  readonly owned?: boolean;
}

export const NOTHING: Bytes = new Uint8Array();

export function tooLarge(max: number): Refusal {
  return new Refusal(413, messages.bodyTooLarge, { max });
}

export interface Reader extends Pick<ReadableStreamDefaultReader, 'cancel' | 'closed' | 'releaseLock'> {
  read(into?: Bytes): Promise<{ value: Bytes; done: boolean }>;
  /** workerd's own addition, which reads a small body in one step. Each step costs it more than validation does. */
  readAtLeast(length: number, into: Bytes): Promise<{ value?: Bytes; done?: boolean }>;
}

export const readsAtLeast: boolean = 'readAtLeast' in (globalThis.ReadableStreamBYOBReader?.prototype ?? {});

/** A reader that fills a buffer of ours. Only a byte stream has one. */
export function directReader(stream: ReadableStream<Bytes>): Reader | undefined {
  try {
    return stream.getReader({ mode: 'byob' }) as unknown as Reader;
  } catch {
    return undefined;
  }
}

/**
 * Reads to the end, or stops at the first chunk past the limit. `claimed` is only a hint, and `coding` names what the
 * stream decompresses.
 */
export async function readStream(
  stream: ReadableStream<Bytes>,
  maxBytes: number,
  claimed: number,
  coding?: string,
): Promise<Content> {
  let bytes: Bytes = NOTHING;
  let size = 0;
  let owned = false;
  // What the rest of a long stream is read into. A default reader ignores it.
  let spare: Bytes | undefined;
  const direct = readsAtLeast && claimed > 0 && directReader(stream);
  let reader = direct || (stream.getReader() as Reader);
  try {
    if (direct) {
      const wanted = Math.min(claimed + 1, SMALL);
      bytes = (await reader.readAtLeast(wanted, new Uint8Array(wanted))).value ?? bytes;
      size = bytes.length;
      // Fewer bytes than were asked for mean that the stream has ended.
      if (size < wanted) return { bytes };
      spare = new Uint8Array(SMALL);
    }
    while (size <= maxBytes) {
      const { value, done } = await reader.read(spare);
      if (done) break;
      const start = size;
      size += value.length;
      if (size > maxBytes) break;
      if (start > 0 && size > bytes.length) {
        // Content-Length is trusted only once much has arrived, so that a few bytes cannot reserve the whole limit.
        const larger = new Uint8Array(Math.min(maxBytes, Math.max(size, start * 2, size > SMALL ? claimed : 0)));
        larger.set(bytes.subarray(0, start));
        if (owned) release(bytes);
        [bytes, owned] = [larger, true];
      }
      // The first chunk is often the only one, so it is not copied.
      if (start > 0) bytes.set(value, start);
      else bytes = value;
      if (spare) spare = new Uint8Array(value.buffer);
      else if (owned && size > SMALL) {
        // Chunks with buffers of their own would be garbage that takes as much memory as the body.
        reader.releaseLock();
        reader = directReader(stream) ?? (stream.getReader() as Reader);
        spare = new Uint8Array(SMALL);
        // A source may close without answering a direct read, which would then wait for ever.
        reader.closed.then(() => reader.releaseLock()).catch(ignore);
      }
    }
  } catch {
    // The lock is released above only when the stream closes. That is its end, and no error.
    if (stream.locked) throw coding ? malformed(coding) : new Refusal(400, messages.interrupted);
  }
  if (size <= maxBytes) return { bytes: owned ? bytes.subarray(0, size) : bytes, owned };
  reader.cancel().catch(ignore);
  throw tooLarge(maxBytes);
}
