import * as messages from '../errors/messages.ts';
import type { Bytes } from '../formats/bytes.ts';
import { type Content, readStream } from './read-stream.ts';
import { malformed, Refusal } from './refusal.ts';

export async function decompress(sent: Content, contentEncoding: string, maxBytes: number): Promise<Content> {
  const codings = contentEncoding.toLowerCase().match(/[^\s,]+/g) ?? [];
  let content = sent;
  for (const coding of codings.reverse()) {
    if (coding === 'identity') continue;
    if (!/^((x-)?gzip|deflate)$/.test(coding) || codings.length > 2) {
      throw new Refusal(415, messages.unsupported, { header: 'Content-Encoding', accepted: 'gzip, deflate, identity' });
    }
    const format = coding === 'deflate' ? coding : 'gzip';
    const inflated = await readStream(
      inSlices(content.bytes).pipeThrough(new DecompressionStream(format)),
      maxBytes,
      0,
      coding,
    );
    if (format === 'deflate' && !endsWithChecksum(content.bytes, inflated.bytes)) throw malformed(coding);
    content = inflated;
  }
  return content;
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
