import { type Content, NOTHING, readStream, tooLarge } from './read-stream.ts';

/** A body as it was sent, before its Content-Encoding is undone. */
export interface Body extends Content {
  /** Set if the request's header does not describe these bytes. */
  readonly contentType?: string | null;
}

export type BodyReader = (request: Request, maxBytes: number) => Body | Promise<Body>;

export function readBody(request: Request, maxBytes: number): Body | Promise<Body> {
  if (request.bodyUsed) throw new TypeError('The body has been read already. Give its first reader request.clone().');
  const { headers, body } = request;
  const claimed = Math.floor(Number(headers.get('content-length'))) || 0;
  if (claimed > maxBytes) throw tooLarge(maxBytes);
  return body ? readStream(body, maxBytes, claimed) : { bytes: NOTHING };
}
