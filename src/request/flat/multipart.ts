import type { Bytes } from '../../formats/bytes.ts';
import { parseMediaType } from '../../formats/media-type.ts';
import { malformed } from '../refusal.ts';
import { decoderFor } from '../text.ts';
import type { KeyTree } from './key-tree.ts';

const LONGEST_HEADERS = 8192;

/** Linear for our patterns: a delimiter has its first byte, CR, only once. */
function find(bytes: Uint8Array, pattern: Uint8Array, from: number): number {
  for (let at = bytes.indexOf(13, from); at >= 0; at = bytes.indexOf(13, at + 1)) {
    if (startsAt(bytes, pattern, at)) return at;
  }
  return -1;
}

function startsAt(bytes: Uint8Array, pattern: Uint8Array, at: number): boolean {
  let index = 0;
  while (index < pattern.length && bytes[at + index] === pattern[index]) index++;
  return index === pattern.length;
}

/** Reads multipart/form-data into the tree. `Response.formData` has no limits, and turns broken text into U+FFFD. */
export function readMultipart(bytes: Bytes, tree: KeyTree, params: Map<string, string>): void {
  const expect = (condition: unknown): void => {
    if (!condition) throw malformed('multipart/form-data');
  };
  expect(params.get('boundary'));
  const encoder = new TextEncoder();
  const delimiter = encoder.encode(`\r\n--${params.get('boundary')}`);
  const blankLine = encoder.encode('\r\n\r\n');
  const decodeHeaders = decoderFor(params.get('charset'));

  // The first delimiter needs no line break before it.
  let end = startsAt(bytes, delimiter.subarray(2), 0) ? -2 : find(bytes, delimiter, 0);
  for (;;) {
    expect(end !== -1);
    const start = end + delimiter.length;
    if (bytes[start] === 45 && bytes[start + 1] === 45) return;
    end = find(bytes, delimiter, start);
    const headersEnd = find(bytes, blankLine, start);
    expect(headersEnd >= 0 && headersEnd < end && headersEnd - start <= LONGEST_HEADERS);

    const headers = decodeHeaders(bytes.subarray(start, headersEnd));
    const disposition = parseMediaType(/^content-disposition:(.*)/im.exec(headers)?.[1] ?? '').params;
    const type = /^content-type:(.*)/im.exec(headers)?.[1]?.trim() ?? '';
    // Browsers write a quote or a line break in a name as a percent escape.
    const [key, filename] = ['name', 'filename'].map((name) =>
      disposition.get(name)?.replace(/%(22|0d|0a)/gi, decodeURIComponent),
    );
    expect(key !== undefined);
    const content = bytes.subarray(headersEnd + 4, end);
    const charset = parseMediaType(type).params.get('charset') ?? params.get('charset');
    // A file input that nobody touched sends a part with an empty name and no content.
    if (filename !== '' || content.length > 0) tree.add(key as string, { content, type, charset, filename });
  }
}
