import * as messages from '../errors/messages.ts';
import { ignore } from '../objects.ts';
import { malformed, Refusal } from './refusal.ts';

export type Bytes = Uint8Array<ArrayBuffer>;

interface Content {
  readonly bytes: Bytes;
  /** Whether nothing else has these bytes. */
  readonly owned?: boolean;
}

/** A body as it was sent, before its Content-Encoding is undone. */
export interface Body extends Content {
  readonly contentType: string;
}

export type BodyReader = (request: Request, maxBytes: number) => Promise<Body>;

export function tooLarge(max: number): Refusal {
  return new Refusal(413, messages.bodyTooLarge, { max });
}

/**
 * Frees a large buffer of our own at once, where the runtime can. The garbage collector would get to it only after the
 * next copy of the same data has been made.
 */
export function release(bytes: Bytes): void {
  if (bytes.length > SMALL) (bytes.buffer as { transfer?(length: number): unknown }).transfer?.(0);
}

const SMALL = 65_536;
const NOTHING: Bytes = new Uint8Array();

/** workerd's own addition, which reads a small body in one step. Each step costs it more than validation does. */
interface WorkerdReader extends ReadableStreamBYOBReader {
  readAtLeast(length: number, buffer: Bytes): Promise<{ value?: Bytes }>;
}

const readsAtLeast = 'readAtLeast' in (globalThis.ReadableStreamBYOBReader?.prototype ?? {});

function workerdReader(stream: ReadableStream<Bytes>): WorkerdReader | undefined {
  try {
    return stream.getReader({ mode: 'byob' }) as WorkerdReader;
  } catch {
    // The program has made this stream.
    return undefined;
  }
}

/**
 * Reads to the end, or stops at the first chunk past the limit. `claimed` is only a hint, and `coding` names what the
 * stream decompresses.
 */
async function readStream(
  stream: ReadableStream<Bytes>,
  maxBytes: number,
  claimed: number,
  coding?: string,
): Promise<Content> {
  let bytes = NOTHING;
  let owned = false;
  const direct = readsAtLeast && claimed > 0 && claimed < SMALL && workerdReader(stream);
  let reader = direct ? undefined : stream.getReader();
  try {
    if (direct) {
      // Fewer bytes than were asked for mean that the stream has ended.
      bytes = (await direct.readAtLeast(claimed + 1, new Uint8Array(claimed + 1))).value ?? bytes;
      if (bytes.length <= claimed) return { bytes, owned };
      direct.releaseLock();
    }
    reader ??= stream.getReader();
    for (let size = bytes.length; size <= maxBytes; ) {
      const { value } = await reader.read();
      if (!value) return { bytes: size < bytes.length ? bytes.subarray(0, size) : bytes, owned };
      const end = size + value.length;
      if (end > maxBytes) break;
      if (size > 0 && end > bytes.length) {
        // A claim is believed only once much has arrived, so that a few bytes cannot reserve the whole limit.
        const larger = new Uint8Array(Math.min(maxBytes, Math.max(end, size * 2, end > SMALL ? claimed : 0)));
        larger.set(bytes.subarray(0, size));
        if (owned) release(bytes);
        [bytes, owned] = [larger, true];
      }
      // The first chunk is often the only one, so it is not copied.
      if (size > 0) bytes.set(value, size);
      else bytes = value;
      size = end;
    }
  } catch {
    throw coding ? malformed(coding) : new Refusal(400, messages.interrupted);
  }
  reader.cancel().catch(ignore);
  throw tooLarge(maxBytes);
}

export async function readBody(request: Request, maxBytes: number): Promise<Body> {
  if (request.bodyUsed) throw new TypeError('The body has been read already. Give its first reader request.clone().');
  const { headers, body } = request;
  const claimed = Math.floor(Number(headers.get('content-length'))) || 0;
  if (claimed > maxBytes) throw tooLarge(maxBytes);
  const contentType = headers.get('content-type') ?? '';
  const { bytes, owned } = body ? await readStream(body, maxBytes, claimed) : { bytes: NOTHING };
  return { bytes, owned, contentType };
}

export async function decompress(sent: Bytes, contentEncoding: string, maxBytes: number): Promise<Bytes> {
  const codings = contentEncoding.toLowerCase().match(/[^\s,]+/g) ?? [];
  let bytes = sent;
  for (const coding of codings.reverse()) {
    if (coding === 'identity') continue;
    if (!/^((x-)?gzip|deflate)$/.test(coding) || codings.length > 2) {
      throw new Refusal(415, messages.unsupported, { header: 'Content-Encoding', accepted: 'gzip, deflate, identity' });
    }
    const format = coding === 'deflate' ? coding : 'gzip';
    const { bytes: inflated } = await readStream(
      inSlices(bytes).pipeThrough(new DecompressionStream(format)),
      maxBytes,
      0,
      coding,
    );
    if (format === 'deflate' && !endsWithChecksum(bytes, inflated)) throw malformed(coding);
    bytes = inflated;
  }
  return bytes;
}

/** Deno does not notice a deflate stream that is cut short, so its Adler-32 trailer is checked here. */
function endsWithChecksum(packed: Bytes, content: Bytes): boolean {
  let low = 1;
  let high = 0;
  for (let at = 0; at < content.length; at++) {
    low = (low + (content[at] as number)) % 65_521;
    high = (high + low) % 65_521;
  }
  return packed.subarray(-4).reduce((sum, byte) => sum * 256 + byte, 0) === high * 65_536 + low;
}

// A runtime may inflate a whole chunk, a thousandfold, before anything can be counted, so the chunks are small.
function inSlices(bytes: Bytes): ReadableStream<Bytes> {
  let offset = 0;
  return new ReadableStream({
    pull(controller): void {
      if (offset < bytes.length) controller.enqueue(bytes.subarray(offset, offset + 4096));
      else controller.close();
      offset += 4096;
    },
  });
}
