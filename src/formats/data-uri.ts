import { parseMediaType } from './media-type.ts';

export interface DataUri {
  /** The media type with its parameters, other than the file's name. */
  readonly type: string;
  readonly name: string | undefined;
  readonly base64: boolean;
  /** Whether it was meant to say BASE64, but that word is misspelt or stands after the comma. */
  readonly hasStrayMark: boolean;
  readonly payload: string;
}

export const LONGEST_HEADER = 2048;

const HEADER = /^\s*data:((?:"[^"]*"|[^,"])*),/i;
const BASE64_MARK = /^\s*(?:(?:content-transfer-)?encoding\s*=\s*)?(?:"?base64"?|base64\s*=.*)\s*$/i;

/** Browsers leave a comma unescaped in a list of codecs or in a file's name. A charset has none. */
const ENDS_IN_OPEN_VALUE = /;\s*(?!charset\s*=)[\w-]+\s*=[^;"]*$/i;
/** What follows such a comma, up to the real one. Markup is the payload of a plain URI, with another URI inside. */
const REST_OF_HEADER = /^[^"<>{}:\n]*?;\s*base64\s*(?:;[^,]*)?,/i;

const MISSPELT_MARK = /^\s*b[a-z]*[-_ ]?64\s*$/i;
const LATE_MARK = /^(?:\s*[\w-]+=[^,;]*[,;])*\s*;?base64\s*[,;]/i;

const parametersOf = (header: string): string[] =>
  Array.from(header.matchAll(/;((?:"[^"]*"|[^;"])*)/g), ([, part = '']) => part);
const saysBase64 = (header: string): boolean => parametersOf(header).some((part) => BASE64_MARK.test(part));

/** Splits an RFC 2397 Data URI, and leaves its payload encoded. */
export function parseDataUri(text: string): DataUri | undefined {
  const start = text.slice(0, LONGEST_HEADER);
  const found = HEADER.exec(start);
  if (!found) return undefined;
  let header = found[1] as string;
  let end = found[0].length;
  const rest = !saysBase64(header) && ENDS_IN_OPEN_VALUE.test(header) && REST_OF_HEADER.exec(start.slice(end))?.[0];
  if (rest) [header, end] = [`${header},${rest.slice(0, -1)}`, end + rest.length];

  const { essence, params } = parseMediaType(header);
  if (essence && !/^[\w!#$&^.+*-]+\/[\w!#$&^.+*-]+$/.test(essence)) return undefined;
  const name = params.get('name') ?? params.get('filename');
  const base64 = saysBase64(header);
  return {
    type: [essence || 'text/plain', ...typeParameters(header)].join(';'),
    name: name && decodeName(name),
    base64,
    hasStrayMark:
      !base64 && (LATE_MARK.test(start.slice(end)) || parametersOf(header).some((part) => MISSPELT_MARK.test(part))),
    payload: text.slice(end),
  };
}

/** A `File` would drop a whole type that is not ASCII. */
function typeParameters(header: string): string[] {
  return parametersOf(header)
    .map((part) => part.trim().replace(/^(charset=)"(.*)"$/i, '$1$2'))
    .filter((part) => /^(?!(file)?name\s*=)[\w-]+\s*=[ -~]+$/i.test(part) && !BASE64_MARK.test(part));
}

function decodeName(name: string): string {
  try {
    return decodeURIComponent(name);
  } catch {
    // A name such as 100%.txt was never escaped.
    return name;
  }
}
