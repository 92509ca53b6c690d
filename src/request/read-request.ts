import { ensure, FormDefinitionError } from '../errors/definition-error.ts';
import * as messages from '../errors/messages.ts';
import { LAST_ASCII, OPEN_BRACE, OPEN_BRACKET, SPACE } from '../formats/ascii.ts';
import type { Bytes } from '../formats/bytes.ts';
import { isJsonType, parseMediaType } from '../formats/media-type.ts';
import { getOwn, shorten } from '../objects.ts';
import type { Budget } from './budget.ts';
import { decompress } from './decompress.ts';
import type { KeyTree } from './flat/key-tree.ts';
import { type Params, readCookies, readParams, readRequestHeaders } from './flat/sources.ts';
import { readQuery } from './flat/url-encoded.ts';
import type { Nesting } from './nesting.ts';
import { type OwnParser, ownParsers, type Parsed, type Parser, parseFlat } from './parsers.ts';
import type { BodyReader } from './read-body.ts';
import { malformed, Refusal } from './refusal.ts';

const SNIFFED_BYTES = 64;

const SOURCES = ['body', 'query', 'param', 'header', 'cookie'] as const;

/** The part of a request that a form reads. */
export type Source = 'body' | 'query' | 'param' | 'header' | 'cookie';

export function ensureSource(source: Source = 'body'): Source {
  if (!SOURCES.includes(source)) throw new FormDefinitionError(`source must be one of: ${SOURCES.join(', ')}.`);
  return source;
}

/** How to read one request. */
export interface Reading {
  readonly source: Source;
  readonly params: Params | undefined;
  readonly nesting: Nesting;
  readonly parsers: Readonly<Record<string, Parser | null>>;
  readonly maxBodyBytes: number;
  /** The other limits, which the parsers spend. */
  readonly budget: Budget;
  readonly readBody: BodyReader;
}

/** Gives a request's data, or the refusal of it. A request without a body gives undefined. */
export async function readRequest(request: Request, reading: Reading): Promise<Parsed | Refusal | undefined> {
  const { source, nesting, parsers, maxBodyBytes, budget, readBody } = reading;
  try {
    if (source !== 'body') return parseFlat(budget, nesting, (tree) => readSourceInto(request, reading, tree));
    const body = await readBody(request, maxBodyBytes);
    const { headers } = request;
    const contentType = body.contentType ?? headers.get('content-type') ?? '';
    const coding = headers.get('content-encoding');
    const content = coding && body.bytes.length > 0 ? await decompress(body, coding, maxBodyBytes) : body;
    const { bytes } = content;
    if (bytes.length === 0) return undefined;
    const mediaType = parseMediaType(contentType);
    const parser = chooseParser(parsers, bytes, mediaType.essence);
    return Object.values<unknown>(ownParsers).includes(parser)
      ? (parser as unknown as OwnParser)(content, mediaType, budget, nesting)
      : await runCustomParser(parser, bytes, contentType, mediaType.essence, budget);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // RFC 9110 has a 415 name the accepted codings if the coding was the cause, and else the media types.
    if (error.status === 415) error.headers ??= { Accept: acceptedTypes(parsers) };
    return error;
  }
}

function acceptedTypes(parsers: Reading['parsers']): string {
  return Object.keys(parsers)
    .filter((type) => parsers[type])
    .join(', ');
}

function readSourceInto(request: Request, { source, params }: Reading, tree: KeyTree): void {
  if (source === 'query') readQuery(request.url, tree);
  else if (source === 'header') readRequestHeaders(request.headers, tree);
  else if (source === 'cookie') readCookies(request.headers.get('cookie'), tree);
  else {
    ensure(params, 'The source "param" needs the option params, from your router.');
    readParams(params, tree);
  }
}

function chooseParser(parsers: Reading['parsers'], bytes: Bytes, essence: string): Parser {
  const json = parsers['application/json'];
  const named = getOwn(parsers, essence) as Parser | null | undefined;
  const parser = named === undefined && isJsonType(essence) ? json : named;
  // `fetch` sends text as text/plain, or with no type, and curl sends it as URL-encoded.
  const isDefault = parser
    ? parser === (ownParsers['application/x-www-form-urlencoded'] as unknown)
    : !essence || essence === 'text/plain';
  const mislabelled = json && isDefault && startsLikeJson(bytes);
  if (parser && !mislabelled) return parser;
  throw new Refusal(415, mislabelled ? messages.looksLikeJson : messages.unsupported, {
    header: 'Content-Type',
    accepted: acceptedTypes(parsers),
  });
}

/** Skips all that is not visible ASCII: spaces, a byte-order mark and the zero bytes of UTF-16. */
function startsLikeJson(bytes: Bytes): boolean {
  const first = bytes.subarray(0, SNIFFED_BYTES).find((byte) => byte > SPACE && byte < LAST_ASCII);
  return first === OPEN_BRACKET || first === OPEN_BRACE;
}

async function runCustomParser(
  parser: Parser,
  bytes: Bytes,
  contentType: string,
  type: string,
  budget: Budget,
): Promise<Parsed> {
  let data: unknown;
  try {
    data = await parser(bytes, contentType);
  } catch {
    // The parser's own message is left out, because it may quote the payload.
    throw malformed(shorten(type, 80));
  }
  budget.spendOn(data);
  return { data: data ?? null, textual: false, type };
}
