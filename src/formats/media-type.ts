export interface MediaType {
  /** Lower case and without parameters, such as `application/json`. */
  readonly essence: string;
  readonly params: ReadonlyMap<string, string>;
}

const NO_PARAMS: MediaType['params'] = /* @__PURE__ */ new Map();
const PARAMETER = /;([^;=]*)=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g;

/** Reads a header of the form `value; name=value; name="value"`, such as Content-Type or Content-Disposition. */
export function parseMediaType(header: string): MediaType {
  const end = header.indexOf(';');
  const essence = (end < 0 ? header : header.slice(0, end)).trim().toLowerCase();
  return { essence, params: end < 0 ? NO_PARAMS : readParameters(header) };
}

function readParameters(header: string): MediaType['params'] {
  const params = new Map<string, string>();
  PARAMETER.lastIndex = 0;
  for (let match = PARAMETER.exec(header); match; match = PARAMETER.exec(header)) {
    const { 1: name = '', 2: quoted, 3: bare = '' } = match;
    const key = name.trim().toLowerCase();
    // Only a quote or a backslash is unescaped: old clients send Windows paths as file names.
    if (!params.has(key)) params.set(key, quoted?.replace(/\\(["\\])/g, '$1') ?? bare.trim());
  }
  return params;
}

export function isJsonType(essence: string): boolean {
  return essence === 'application/json' || essence.endsWith('+json');
}
