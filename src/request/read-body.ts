import * as messages from '../errors/messages.ts';
import { ignore } from '../objects.ts';
import { malformed, Refusal } from './refusal.ts';

export type Bytes = Uint8Array<ArrayBuffer>;

/** A body as it was sent, before its Content-Encoding is undone. */
export interface Body {
  readonly bytes: Bytes;
  readonly contentType: string;
}

export type BodyReader = (request: Request, maxBytes: number) => Promise<Body>;

export function tooLarge(max: number): Refusal {
  return new Refusal(413, messages.bodyTooLarge, { max });
}

/** Reads to the end, or stops at the first chunk past the limit. `coding` names what the stream decompresses. */
async function readStream(stream: ReadableStream<Bytes>, maxBytes: number, coding?: string): Promise<Bytes> {
  const reader = stream.getReader();
  const chunks: Bytes[] = [];
  let size = 0;
  try {
    while (size <= maxBytes) {
      const { value } = await reader.read();
      if (!value) return join(chunks, size);
      size += value.byteLength;
      chunks.push(value);
    }
  } catch {
    throw coding ? malformed(coding) : new Refusal(400, messages.interrupted);
  }
  reader.cancel().catch(ignore);
  throw tooLarge(maxBytes);
}

function join(chunks: Bytes[], size: number): Bytes {
  if (chunks.length === 1) return chunks[0] as Bytes;
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

export async function readBody(request: Request, maxBytes: number): Promise<Body> {
  if (request.bodyUsed) throw new TypeError('The body has been read already. Give its first reader request.clone().');
  const { headers, body } = request;
  if (Number(headers.get('content-length')) > maxBytes) throw tooLarge(maxBytes);
  const contentType = headers.get('content-type') ?? '';
  return { bytes: body ? await readStream(body, maxBytes) : new Uint8Array(), contentType };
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
    const inflated = await readStream(inSlices(bytes).pipeThrough(new DecompressionStream(format)), maxBytes, coding);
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
