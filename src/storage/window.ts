import * as messages from '../errors/messages.ts';
import { type Bytes, SMALL } from '../formats/bytes.ts';
import { ignore } from '../objects.ts';
import { directReader, NOTHING, type Reader, readsAtLeast } from '../request/read-stream.ts';
import { Refusal } from '../request/refusal.ts';

/** Each read leaves a little garbage, so they are few and large. */
const STEP = 4 * SMALL;

/** The next bytes of a stream, in one buffer that is used again and again. */
export class Window {
  /** What has been read and not dropped. It is valid until the next `fill`. */
  bytes: Bytes = NOTHING;
  /** Whether `bytes` reach the stream's end. */
  hasEnded = false;
  readonly #stream: ReadableStream<Bytes>;
  readonly #reader: Reader;
  #buffer: Bytes = NOTHING;
  /** The buffer that a BYOB reader fills. */
  #spare: Bytes | undefined;
  /** The part of a chunk for which there was no room. */
  #rest: Bytes = NOTHING;

  constructor(stream: ReadableStream<Bytes>) {
    const direct = directReader(stream);
    this.#reader = direct ?? (stream.getReader() as Reader);
    this.#spare = direct && new Uint8Array(STEP);
    // A source may close without answering a BYOB read, which would wait for ever. Releasing the lock ends that read.
    if (direct && !readsAtLeast) direct.closed.then(() => direct.releaseLock()).catch(ignore);
    this.#stream = stream;
  }

  /** Reads until the window has `least` bytes, or the stream has ended. */
  async fill(least: number): Promise<void> {
    let size = this.bytes.length;
    if (size >= least || this.hasEnded) return;
    const buffer = this.#buffer.length < least + STEP ? new Uint8Array(least + STEP) : this.#buffer;
    buffer.set(this.bytes);
    this.#buffer = buffer;
    while (size < least && !this.hasEnded) {
      if (this.#rest.length === 0) this.#rest = await this.#read();
      const piece = this.#rest.subarray(0, buffer.length - size);
      buffer.set(piece, size);
      size += piece.length;
      this.#rest = this.#rest.subarray(piece.length);
    }
    this.bytes = buffer.subarray(0, size);
  }

  async #read(): Promise<Bytes> {
    try {
      const spare = this.#spare;
      const isWhole = spare && readsAtLeast;
      const { value = NOTHING, done } = await (isWhole
        ? this.#reader.readAtLeast(STEP, spare)
        : this.#reader.read(spare));
      // From `readAtLeast`, fewer bytes than were asked for mean the end too.
      this.hasEnded = isWhole ? value.length < STEP : !!done;
      if (spare && !this.hasEnded) this.#spare = new Uint8Array(value.buffer);
      return value;
    } catch {
      // If the stream is unlocked, the constructor has released it on closing. That is its end, and no error.
      if (this.#stream.locked) throw new Refusal(400, messages.interrupted);
      this.hasEnded = true;
      return NOTHING;
    }
  }

  /** Takes bytes off the front. They are valid until the next `fill`. */
  take(length: number): Bytes {
    const taken = this.bytes.subarray(0, length);
    this.bytes = this.bytes.subarray(length);
    return taken;
  }

  cancel(): void {
    if (!this.hasEnded) this.#reader.cancel().catch(ignore);
  }
}
