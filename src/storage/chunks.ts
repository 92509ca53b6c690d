// Helpers for byte streams. Chunks are freed at once, as garbage would take several times the memory that is in use.

import type { Bytes } from '../formats/bytes.ts';

/** The buffers of chunks that we have made, and that nothing else has. */
const own = new WeakSet<ArrayBufferLike>();

export function ownCopy(bytes: Bytes): Bytes {
  const copy = bytes.slice();
  own.add(copy.buffer);
  return copy;
}

/** Frees a chunk that has been read, if it is ours and the runtime can. */
export function free({ buffer }: Uint8Array): void {
  if (own.has(buffer)) (buffer as { transfer?(length: number): unknown }).transfer?.(0);
}

/** Streams whose length workerd knows. It can pass those to R2 without JavaScript. */
const fixed = new WeakSet<ReadableStream>();

export const hasFixedLength = (stream: ReadableStream): boolean => fixed.has(stream);

type FixedLengthStream = new (length: number) => TransformStream<Uint8Array, Uint8Array>;

/** On workerd: the body as a stream that fails unless it has exactly `length` bytes. `piped` rejects on failure or cancelling. */
export function withFixedLength(
  body: ReadableStream<Uint8Array>,
  length: number,
): { content: ReadableStream<Uint8Array>; piped: Promise<void> } {
  const { FixedLengthStream } = globalThis as unknown as { FixedLengthStream: FixedLengthStream };
  const { readable, writable } = new FixedLengthStream(length);
  fixed.add(readable);
  return { content: readable, piped: body.pipeTo(writable, { preventCancel: true }) };
}
