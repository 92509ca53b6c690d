import type { MediaType } from '../formats/media-type.ts';
import type { Budget } from './budget.ts';
import { KeyTree } from './flat/key-tree.ts';
import { readMultipart } from './flat/multipart.ts';
import { unflatten } from './flat/unflatten.ts';
import { readUrlEncoded } from './flat/url-encoded.ts';
import { parseJsonBody } from './json/parse.ts';
import { parseMsgpack } from './msgpack/parse.ts';
import type { Nesting } from './nesting.ts';
import type { Content } from './read-stream.ts';

/**
 * Turns a body into data, at once or through a promise. `mediaType` is the Content-Type header, parameters included.
 * Whatever it throws gives the client a 400.
 */
export type Parser = (bytes: Uint8Array<ArrayBuffer>, mediaType: string) => unknown;

/** The data of a request. */
export interface Parsed {
  readonly data: unknown;
  /** Whether it came as text, as from an HTML form, and so has no JSON types. */
  readonly textual: boolean;
  /** The media type, without its parameters, of a body that may be a merge patch. */
  readonly type?: string;
}

/** Our own parsers also get the limits and the declared nesting, and learn if they may free the bytes. */
export type OwnParser = (content: Content, mediaType: MediaType, budget: Budget, nesting: Nesting) => Parsed;

/** Parses a format of flat keys and text values. */
export function parseFlat(budget: Budget, nesting: Nesting, read: (tree: KeyTree) => void): Parsed {
  const declared = nesting.members?.(() => undefined);
  const tree = new KeyTree(budget, declared);
  read(tree);
  return { data: unflatten(tree.root, nesting, budget), textual: true };
}

const msgpack: OwnParser = ({ bytes }, _mediaType, budget) => ({ data: parseMsgpack(bytes, budget), textual: false });

export const ownParsers: Readonly<Record<string, OwnParser>> = {
  'application/json': (content, { essence, params }, budget) => ({
    data: parseJsonBody(content, params.get('charset'), budget),
    textual: false,
    type: essence,
  }),
  'application/msgpack': msgpack,
  'application/x-msgpack': msgpack,
  'application/vnd.msgpack': msgpack,
  'application/x-www-form-urlencoded': ({ bytes }, { params }, budget, nesting) =>
    parseFlat(budget, nesting, (tree) => readUrlEncoded(bytes, tree, params.get('charset'))),
  'multipart/form-data': ({ bytes }, { params }, budget, nesting) =>
    parseFlat(budget, nesting, (tree) => readMultipart(bytes, tree, params)),
};
