// Takes the stored files out of a multipart body while it arrives, and leaves a token in place of each. What is left goes to
// the parser of whole bodies, so names, charsets, encodings, flat keys and limits have one set of rules.

import type { Run } from '../engine/cleaning/run.ts';
import { Failure } from '../errors/failure.ts';
import * as messages from '../errors/messages.ts';
import type { Bytes } from '../formats/bytes.ts';
import { isFileByHeaders } from '../request/flat/file-part.ts';
import { isUnencoded, knownCharset } from '../request/flat/multipart.ts';
import { delimiterOf } from '../request/flat/multipart-split.ts';
import { type PartHeaders, readHeaders } from '../request/flat/part-headers.ts';
import { type Content, NOTHING, tooLarge } from '../request/read-stream.ts';
import { orRefusal, Refusal } from '../request/refusal.ts';
import { decoderFor } from '../request/text.ts';
import { ownCopy } from './chunks.ts';
import { type Destination, Destinations } from './destination.ts';
import { PartScanner } from './part-scanner.ts';
import { factsOf, tooManyFiles } from './storing.ts';
import { type Diverted, MOST_FILES, RequestUploads } from './uploads.ts';
import type { Window } from './window.ts';

const LONGEST_TAG = 200;

/** The body without its stored files. */
class Remainder {
  #buffer: Bytes = NOTHING;
  #size = 0;
  readonly #max: number;
  /** The bytes of the tokens, which do not count against the limit. */
  #extra = 0;

  constructor(max: number) {
    this.#max = max;
  }

  get bytes(): Bytes {
    return this.#buffer.subarray(0, this.#size);
  }

  readonly add = (bytes: Bytes): void => {
    const size = this.#size + bytes.length;
    if (size - this.#extra > this.#max) throw tooLarge(this.#max);
    if (size > this.#buffer.length) {
      const larger = new Uint8Array(Math.max(size, Math.min(this.#max, Math.max(1024, size * 2))));
      larger.set(this.bytes);
      this.#buffer = larger;
    }
    this.#buffer.set(bytes, this.#size);
    this.#size = size;
  };

  addToken(token: string): void {
    this.#extra += token.length;
    this.add(new TextEncoder().encode(token));
  }
}

/** Whether a part can be streamed as it is. Any other part is text, has to be decoded, or holds several files. */
function isPlainFile({ filename, type, encoding, refusal }: PartHeaders): boolean {
  const isMixed = filename === undefined && /^multipart\/mixed\b/i.test(type);
  return isFileByHeaders({ filename, type }) && isUnencoded(encoding) && !isMixed && !refusal;
}

/** It throws a `Failure` for a large file that its field refuses, and then reads no further. */
export async function streamMultipart(window: Window, params: ReadonlyMap<string, string>, run: Run): Promise<Content> {
  const { maxBodyBytes, maxDepth } = run.settings;
  let charset = params.get('charset');
  decoderFor(charset);
  const remainder = new Remainder(maxBodyBytes);
  const scanner = new PartScanner(window, delimiterOf(params.get('boundary')), remainder.add, maxBodyBytes);
  const destinations = new Destinations(run.plan, maxDepth);
  const { diverted } = RequestUploads.of(run);
  await scanner.start();
  for (let part = await scanner.nextPart(); part; part = await scanner.nextPart()) {
    const { content } = part;
    const headers = readHeaders(part.headers, charset);
    const { name } = headers;
    const isFile = name !== undefined && isPlainFile(headers);
    // An empty part may be a file input that nobody has touched.
    const destination = isFile && content?.length !== 0 ? destinations.next(name) : undefined;
    if (destination) {
      if (diverted.size === MOST_FILES) throw tooManyFiles();
      const file = content ? small(content, headers, destination) : await large(scanner, headers, destination, run);
      if (!file) break;
      const token = crypto.randomUUID();
      diverted.set(token, file);
      remainder.addToken(token);
    } else if (content) {
      remainder.add(content);
      if (name === '_charset_') charset = knownCharset(content) ?? charset;
      if (name !== undefined && !isFile && content.length <= LONGEST_TAG)
        destinations.noteText(name, () => String(orRefusal(() => decoderFor(charset)(content))));
    } else
      for (let piece = await scanner.nextContent(); piece; piece = await scanner.nextContent()) remainder.add(piece);
    scanner.endPart();
  }
  await scanner.finish();
  return { bytes: remainder.bytes };
}

/** A small file stays in memory until its field is cleaned, so that its errors are reported with those of the other fields. */
function small(content: Bytes, { filename = '', type }: PartHeaders, { storing }: Destination): Diverted {
  return { field: storing, file: new File([content.slice()], filename, { type }) };
}

/** Streams a large file into its store. Undefined if the body ends inside the file, which the parser then reports. */
async function large(
  scanner: PartScanner,
  headers: PartHeaders,
  destination: Destination,
  run: Run,
): Promise<Diverted | undefined> {
  const { storing, path, surplus } = destination;
  if (surplus) throw surplus;
  const next = async (): Promise<Bytes | undefined> => {
    const piece = await scanner.nextContent();
    if (scanner.isUnclosed) throw new Refusal(400, messages.unclosedMultipart);
    return piece?.length === 0 ? next() : piece && ownCopy(piece);
  };
  const outcome = await storing.stream(run, factsOf(headers.filename, headers.type), next).catch((error) => {
    if (!scanner.isUnclosed) throw error;
    return undefined;
  });
  if (!(outcome instanceof Failure)) return outcome;
  for (const fault of outcome.faults) fault.path = [...path];
  throw storing.reworded(outcome);
}
