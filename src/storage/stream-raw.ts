// A body that is a file, for a `fieldForm`.

import type { Run } from '../engine/cleaning/run.ts';
import { Failure } from '../errors/failure.ts';
import * as messages from '../errors/messages.ts';
import { type Bytes, SMALL } from '../formats/bytes.ts';
import { ignore } from '../objects.ts';
import { decompress } from '../request/decompress.ts';
import { readHeaders } from '../request/flat/part-headers.ts';
import type { Reading } from '../request/read-request.ts';
import { Refusal } from '../request/refusal.ts';
import { ownCopy, withFixedLength } from './chunks.ts';
import type { FileFacts } from './store.ts';
import { factsOf, type Storing } from './storing.ts';
import { type Diverted, RequestUploads } from './uploads.ts';
import { Window } from './window.ts';

/** Reads the file's name from Content-Disposition, by the same rules as for a multipart part. */
function factsIn({ headers }: Request): FileFacts {
  const disposition = headers.get('content-disposition') ?? '';
  // Most runtimes give a header as one character for each byte.
  const line = `Content-Disposition: ${disposition}\r\n\r\n`;
  const bytes = /[^\0-\xff]/.test(line) ? undefined : Uint8Array.from(line, (character) => character.charCodeAt(0));
  const asSent = bytes && readHeaders(bytes, undefined);
  const { filename, refusal } =
    asSent && !asSent.refusal ? asSent : readHeaders(new TextEncoder().encode(line), undefined);
  if (refusal) throw new Refusal(400, messages.unreadable, { format: 'Content-Disposition' });
  return factsOf(filename, headers.get('content-type') ?? '');
}

/** Reads the file whole, within `maxBodyBytes`: for a field that needs all of it, or a compressed or already read body. */
export async function readRaw(request: Request, { readBody, maxBodyBytes }: Reading): Promise<File | undefined> {
  const { name, type } = factsIn(request);
  const body = await readBody(request, maxBodyBytes);
  const coding = request.headers.get('content-encoding');
  const { bytes } = coding && body.bytes.length > 0 ? await decompress(body, coding, maxBodyBytes) : body;
  return isAbsent(bytes.length, request) ? undefined : new File([bytes], name, { type });
}

/** An empty body with a Content-Type is an empty file. Without one, it is no file. */
const isAbsent = (size: number, { headers }: Request): boolean => size === 0 && !headers.get('content-type');

/** Streams the body into the store, and gives a token that stands for it. It throws a `Failure` if the file is refused. */
export async function streamRaw(
  request: Request,
  body: ReadableStream<Bytes>,
  storing: Storing,
  run: Run,
): Promise<File | undefined> {
  const claimed = request.headers.get('content-length') ?? '';
  const facts = { ...factsIn(request), ...(/^[1-9]\d{0,14}$/.test(claimed) && { size: Number(claimed) }) };
  const outcome = await (facts.size && 'FixedLengthStream' in globalThis
    ? handOver(body, { ...facts, size: facts.size }, storing, run)
    : readThrough(body, facts, storing, run));
  if (outcome === undefined) return isAbsent(0, request) ? undefined : new File([], facts.name, facts);
  if (outcome instanceof Failure) throw storing.reworded(outcome);
  const token = crypto.randomUUID();
  RequestUploads.of(run).diverted.set(token, outcome);
  return new File([token], facts.name);
}

/** Undefined for a body without bytes. */
async function readThrough(
  body: ReadableStream<Bytes>,
  facts: FileFacts,
  storing: Storing,
  run: Run,
): Promise<Diverted | Failure | undefined> {
  const window = new Window(body);
  try {
    if (!facts.size) await window.fill(1);
    if (window.hasEnded && window.bytes.length === 0) return undefined;
    return await storing.stream(run, facts, async () => {
      await window.fill(SMALL);
      return window.bytes.length > 0 ? ownCopy(window.take(window.bytes.length)) : undefined;
    });
  } finally {
    window.cancel();
  }
}

/** How long to wait for the pipe after `put` has returned. It has only the body's end left to see, unless `put` stopped early. */
const LAST_STEP_MS = 5000;

/** workerd moves the bytes and counts them, and no JavaScript sees one. */
async function handOver(
  body: ReadableStream<Bytes>,
  facts: Required<FileFacts>,
  storing: Storing,
  run: Run,
): Promise<Diverted | Failure> {
  let piped: Promise<unknown> | undefined;
  const content = (): ReadableStream<Uint8Array> => {
    const fixed = withFixedLength(body, facts.size);
    piped = fixed.piped.then(ignore, (error) => error ?? 'broken');
    return fixed.content;
  };
  const outcome = await storing.begin(run, facts, content).catch(async (error) => {
    // A failing store may break the pipe too. So the client is blamed only for a wrong length, or if the body itself has failed.
    const broken = await within(0, piped, undefined);
    const isBodysFault = /FixedLengthStream/.test(`${broken} ${error}`) || (broken && (await hasFailed(body)));
    throw isBodysFault ? new Refusal(400, messages.interrupted) : error;
  });
  if (outcome instanceof Failure) return outcome;
  const pending = Symbol();
  const end = await within(LAST_STEP_MS, piped, pending);
  if (end === pending) throw new Error('The store has returned before it has read the whole file.');
  if (end) throw new Refusal(400, messages.interrupted);
  return storing.diverted(outcome, facts);
}

/** What a promise gives in that time, or else `otherwise`. */
function within(ms: number, promise: Promise<unknown> | undefined, otherwise: unknown): Promise<unknown> {
  let timer: ReturnType<typeof setTimeout>;
  const late = new Promise((resolve) => {
    timer = setTimeout(resolve, ms, otherwise);
  });
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}

async function hasFailed(body: ReadableStream): Promise<boolean> {
  if (body.locked) return false;
  return body.cancel().then(
    () => false,
    () => true,
  );
}
