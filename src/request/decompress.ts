import * as messages from '../errors/messages.ts';
import { type Bytes, hasAt } from '../formats/bytes.ts';
import { type Content, readStream, tooLarge } from './read-stream.ts';
import { malformed, Refusal } from './refusal.ts';

const MEMBER_START = [0x1f, 0x8b, 0x08];
const HEADER_BYTES = 10;
/** Each member needs a stream of its own, which costs far more than its twenty bytes. */
const MAX_MEMBERS = 1024;
/** Each wrong end means that a member is inflated again, so this keeps the time linear. */
const MAX_WRONG_ENDS = 16;

export async function decompress(sent: Content, contentEncoding: string, maxBytes: number): Promise<Content> {
  const codings = contentEncoding.toLowerCase().match(/[^\s,]+/g) ?? [];
  let content = sent;
  for (const coding of codings.reverse()) {
    if (coding === 'identity') continue;
    if (!/^((x-)?gzip|deflate)$/.test(coding) || codings.length > 2) {
      const accepted = 'gzip, deflate, identity';
      throw new Refusal(
        415,
        messages.unsupported,
        { header: 'Content-Encoding', accepted },
        { 'Accept-Encoding': accepted },
      );
    }
    content = await (coding === 'deflate' ? readDeflate : readGzip)(content.bytes, maxBytes, coding);
  }
  return content;
}

function inflate(packed: Bytes, maxBytes: number, coding: string): Promise<Content> {
  const stream = new DecompressionStream(coding === 'deflate' ? coding : 'gzip');
  return readStream(inSlices(packed).pipeThrough(stream), maxBytes, 0, coding);
}

async function readDeflate(packed: Bytes, maxBytes: number, coding: string): Promise<Content> {
  const content = await inflate(packed, maxBytes, coding);
  if (!endsWithChecksum(packed, content.bytes)) throw malformed(coding);
  return content;
}

/**
 * A gzip body may have several members. Only some runtimes read past the first, and none tells where it ends. So each
 * place that looks like the start of another member is tried as the end of this one.
 */
async function readGzip(packed: Bytes, maxBytes: number, coding: string): Promise<Content> {
  const whole = await readMember(packed, maxBytes);
  if (whole) return whole;
  const members: Bytes[] = [];
  let start = 0;
  let size = 0;
  let wrongEnds = 0;
  while (start < packed.length) {
    let end = start;
    let member: Content | undefined;
    while (!member) {
      if (end === packed.length || wrongEnds > MAX_WRONG_ENDS || members.length === MAX_MEMBERS)
        throw malformed(coding);
      end = find(packed, MEMBER_START, end + 1) ?? packed.length;
      member = await readMember(packed.subarray(start, end), maxBytes);
      if (!member) wrongEnds++;
    }
    size += member.bytes.length;
    if (size > maxBytes) throw tooLarge(maxBytes);
    members.push(member.bytes);
    start = end;
  }
  return { bytes: new Uint8Array(await new Blob(members).arrayBuffer()) };
}

/** The content, if these bytes are one gzip member with nothing after it. */
async function readMember(packed: Bytes, maxBytes: number): Promise<Content | undefined> {
  const content = await tryGzip(packed, maxBytes);
  // A member ends with the size of its content, lowest byte first.
  const sizeBytes = packed.subarray(-4);
  if (content?.bytes.length !== sizeBytes.reduceRight((sum, byte) => sum * 256 + byte, 0)) return undefined;
  // Node 20 ignores trailing data that starts with a zero byte. Such data shows if the bytes still inflate without the last one.
  const mayBePadded = find(packed, [...sizeBytes, 0], HEADER_BYTES) !== undefined;
  return mayBePadded && (await tryGzip(packed.subarray(0, -1), maxBytes)) ? undefined : content;
}

async function tryGzip(packed: Bytes, maxBytes: number): Promise<Content | undefined> {
  try {
    return await inflate(packed, maxBytes, 'gzip');
  } catch (error) {
    if (error instanceof Refusal && error.status === 400) return undefined;
    throw error;
  }
}

function find(bytes: Bytes, pattern: readonly number[], from: number): number | undefined {
  const first = pattern[0] as number;
  for (let at = bytes.indexOf(first, from); at >= 0; at = bytes.indexOf(first, at + 1)) {
    if (hasAt(bytes, at, pattern)) return at;
  }
  return undefined;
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
