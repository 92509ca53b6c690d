import { BODY, gather } from '../errors/failure.ts';
import * as messages from '../errors/messages.ts';
import { DONE, type Run } from '../form/run.ts';
import { getOwn, shorten } from '../objects.ts';
import type { Bytes } from './bytes.ts';
import { decompress } from './decompress.ts';
import { isJsonType, parseMediaType } from './media-type.ts';
import { type OwnParser, ownParsers, type Parser, parseFlat } from './parsers.ts';
import type { BodyReader } from './read-body.ts';
import { malformed, Refusal } from './refusal.ts';
import { readUrlEncoded } from './url-encoded.ts';

const OWN_PARSERS: unknown[] = /* @__PURE__ */ Object.values(ownParsers);

/** Gives the run its data from the request, or ends it with a refusal. */
export async function readRequest(run: Run, request: Request, readBody: BodyReader): Promise<void> {
  run.visit.request = request;
  try {
    if (run.options.source === 'query') {
      const query = new TextEncoder().encode(new URL(request.url).search.slice(1));
      run.data = parseFlat(run, (tree) => readUrlEncoded(query, tree));
      return;
    }
    const { maxBodyBytes } = run.settings;
    const body = await readBody(request, maxBodyBytes);
    const contentType = body.contentType ?? request.headers.get('content-type') ?? '';
    const coding = request.headers.get('content-encoding');
    const content = coding && body.bytes.length > 0 ? await decompress(body, coding, maxBodyBytes) : body;
    const { bytes } = content;
    if (bytes.length === 0) return;
    const parser = chooseParser(run, bytes, contentType);
    run.data = OWN_PARSERS.includes(parser)
      ? (parser as unknown as OwnParser)(content, contentType, run)
      : await runCustomParser(parser, bytes, contentType, run);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    run.visit.refusedWith = error.status;
    run.failure = gather(undefined, error.failure, BODY);
    run.phase = DONE;
  }
}

function chooseParser(run: Run, bytes: Bytes, contentType: string): Parser {
  const { parsers } = run.settings;
  const { essence } = parseMediaType(contentType);
  const json = parsers['application/json'];
  const named = getOwn(parsers, essence) as Parser | null | undefined;
  const parser = named === undefined && isJsonType(essence) ? json : named;
  // `fetch` sends text as text/plain, or with no type, and curl sends it as URL-encoded.
  const isDefault = parser
    ? parser === (ownParsers['application/x-www-form-urlencoded'] as unknown)
    : !essence || essence === 'text/plain';
  // The class also skips a byte-order mark and the zero bytes of UTF-16.
  const mislabelled = json && isDefault && /^[^!-~]*[[{]/.test(String.fromCharCode(...bytes.subarray(0, 64)));
  if (parser && !mislabelled) return parser;
  const accepted = Object.keys(parsers)
    .filter((type) => parsers[type])
    .join(', ');
  throw new Refusal(415, mislabelled ? messages.looksLikeJson : messages.unsupported, {
    header: 'Content-Type',
    accepted,
  });
}

async function runCustomParser(parser: Parser, bytes: Bytes, contentType: string, run: Run): Promise<unknown> {
  let data: unknown;
  try {
    data = await parser(bytes, contentType);
  } catch {
    // The parser's own message is left out, because it may quote the payload.
    throw malformed(shorten(parseMediaType(contentType).essence, 80));
  }
  run.budget.spendOn(data);
  return data ?? null;
}
