import type { HonoRequest } from 'hono';
import * as messages from '../errors/messages.ts';
import type { Bytes } from '../formats/bytes.ts';
import { type Body, type BodyReader, readBody } from '../request/read-body.ts';
import { tooLarge } from '../request/read-stream.ts';
import { Refusal } from '../request/refusal.ts';

/** Hono's types say that the cache holds values, but it holds promises, and now and then a value. */
type Cache = Partial<Record<'arrayBuffer' | 'blob' | 'text' | 'json' | 'formData', unknown>>;

/** Reads the body through Hono's cache, so that middleware before and after can read it too. */
export function cachedReader(req: HonoRequest): BodyReader {
  return async (request, maxBytes) => {
    const cache: Cache = req.bodyCache;
    if (!request.bodyUsed) {
      const body = await readBody(request, maxBytes);
      cache.arrayBuffer = Promise.resolve(ownBuffer(body.bytes));
      // The cache keeps the bytes, so no parser may free them.
      return { bytes: body.bytes };
    }
    const body = (await fromCache(cache, request.headers)) ?? (await readBody(request, maxBytes));
    if (body.bytes.length > maxBytes) throw tooLarge(maxBytes);
    return body;
  };
}

function ownBuffer(bytes: Bytes): ArrayBuffer {
  return bytes.byteLength === bytes.buffer.byteLength ? bytes.buffer : new Uint8Array(bytes).buffer;
}

async function fromCache(cache: Cache, headers: Headers): Promise<Body | undefined> {
  // The first entry is what was read from the request; Hono 5 derives text from bytes and bytes from text.
  const [kind] = (Object.keys(cache) as (keyof Cache)[]).filter((key) =>
    /^(arrayBuffer|blob|text|json|formData)$/.test(key),
  );
  if (!kind) return undefined;
  let cached: unknown;
  try {
    cached = await cache[kind];
  } catch {
    throw new Refusal(400, messages.interrupted);
  }
  const response = new Response(kind === 'json' ? JSON.stringify(cached) : (cached as BodyInit));
  // Form data is written anew, with another boundary.
  const contentType = kind === 'formData' ? response.headers.get('content-type') : null;
  const bytes = new Uint8Array(await response.arrayBuffer());
  if (kind !== 'text') return { bytes, contentType };
  // Text has been decoded as UTF-8 already. If that replaced any bytes, they are gone.
  const replaced = (cached as string).includes('\ufffd') && Number(headers.get('content-length')) !== bytes.length;
  if (replaced) throw new Refusal(400, messages.maybeBadText);
  return { bytes };
}
