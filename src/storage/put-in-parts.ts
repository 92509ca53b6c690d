import type { Bytes } from '../formats/bytes.ts';
import { ignore } from '../objects.ts';
import { free } from './chunks.ts';

/** The smallest part that R2 and S3 take, except as the last. R2 also needs all other parts to be equal in size. */
const PART_SIZE = 5 * 1024 * 1024;

/** The calls by which a store takes one object. */
export interface Destination {
  whole(bytes: Bytes): Promise<unknown>;
  begin(): Promise<{
    /** Part numbers start at 1. `bytes` is overwritten once the promise has resolved. */
    part(number: number, bytes: Bytes): Promise<unknown>;
    complete(): Promise<unknown>;
    abort(): Promise<unknown>;
  }>;
}

/** Stores a stream through one buffer. No more is read while a part is on its way, which slows the client down. */
export async function putInParts(
  content: ReadableStream<Uint8Array>,
  size: number | undefined,
  to: Destination,
): Promise<void> {
  const reader = content.getReader();
  let buffer = new Uint8Array(Math.min(size ?? PART_SIZE, PART_SIZE));
  let [filled, parts] = [0, 0];
  let upload: Awaited<ReturnType<Destination['begin']>> | undefined;
  try {
    for (let read = await reader.read(); !read.done; read = await reader.read()) {
      const chunk = read.value;
      if (buffer.length < PART_SIZE && filled + chunk.length > buffer.length) {
        const larger = new Uint8Array(PART_SIZE);
        larger.set(buffer);
        buffer = larger;
      }
      for (let at = 0; at < chunk.length; ) {
        if (filled === PART_SIZE) {
          upload ??= await to.begin();
          await upload.part(++parts, buffer);
          filled = 0;
        }
        const piece = chunk.subarray(at, at + PART_SIZE - filled);
        buffer.set(piece, filled);
        [at, filled] = [at + piece.length, filled + piece.length];
      }
      free(chunk);
    }
    const last = buffer.subarray(0, filled);
    await (upload ? upload.part(++parts, last) : to.whole(last));
    await upload?.complete();
  } catch (error) {
    reader.cancel(error).catch(ignore);
    await upload?.abort().catch(ignore);
    throw error;
  }
}
