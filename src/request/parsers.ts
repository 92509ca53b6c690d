import type { Run } from '../form/run.ts';
import { release, SMALL } from './bytes.ts';
import { parseJson } from './json.ts';
import { KeyTree } from './key-tree.ts';
import { parseMediaType } from './media-type.ts';
import { parseMsgpack } from './msgpack.ts';
import { readMultipart } from './multipart.ts';
import type { Content } from './read-stream.ts';
import { shapeData } from './shape.ts';
import { decodeDocument } from './text.ts';
import { readUrlEncoded } from './url-encoded.ts';

/**
 * Turns a body into data, at once or through a promise. `mediaType` is the Content-Type header, parameters included.
 * Whatever it throws gives the client a 400.
 */
export type Parser = (bytes: Uint8Array<ArrayBuffer>, mediaType: string) => unknown;

/** Our own parsers also get the run, for its limits and its declared fields, and learn if they may free the bytes. */
export type OwnParser = (content: Content, mediaType: string, run: Run) => unknown;

/**
 * The faster way through JSON with files in it, which gives undefined for other JSON. A `FileField` puts it here when it
 * is made, so that a program without one does not carry the code.
 */
export const jsonWithFiles: { parse?: (content: Content, charset: string | undefined, run: Run) => unknown } = {};

/** Parses a format of flat keys and text values. */
export function parseFlat(run: Run, read: (tree: KeyTree) => void): unknown {
  const { budget, plan } = run;
  const tree = new KeyTree(budget, (key) => plan.byKey.has(key));
  run.textual = true;
  read(tree);
  return shapeData(tree.root, plan.body, budget);
}

const charsetOf = (mediaType: string): string | undefined => parseMediaType(mediaType).params.get('charset');
const msgpack: OwnParser = ({ bytes }, _mediaType, run) => parseMsgpack(bytes, run.budget);

export const ownParsers: Readonly<Record<string, OwnParser>> = {
  'application/json': (content, mediaType, run) => {
    const { bytes, owned } = content;
    const charset = charsetOf(mediaType);
    const data = bytes.length > SMALL ? jsonWithFiles.parse?.(content, charset, run) : undefined;
    if (data !== undefined) return data;
    const text = decodeDocument(bytes, charset);
    if (owned) release(bytes);
    return parseJson(text, run.budget);
  },
  'application/msgpack': msgpack,
  'application/x-msgpack': msgpack,
  'application/vnd.msgpack': msgpack,
  'application/x-www-form-urlencoded': ({ bytes }, mediaType, run) =>
    parseFlat(run, (tree) => readUrlEncoded(bytes, tree, charsetOf(mediaType))),
  'multipart/form-data': ({ bytes }, mediaType, run) =>
    parseFlat(run, (tree) => readMultipart(bytes, tree, parseMediaType(mediaType).params)),
};
