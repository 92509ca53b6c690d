export interface MediaType {
  /** Lower case and without parameters, such as `application/json`. */
  readonly essence: string;
  readonly params: ReadonlyMap<string, string>;
}

const PARAMETER = /;([^;=]*)=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g;

/** Reads a header of the form `value; name=value; name="value"`, such as Content-Type or Content-Disposition. */
export function parseMediaType(header: string): MediaType {
  const params = new Map<string, string>();
  for (let match = PARAMETER.exec(header); match; match = PARAMETER.exec(header)) {
    const [, name = '', quoted, bare = ''] = match;
    const key = name.trim().toLowerCase();
    // Only a quote or a backslash is unescaped: old clients send Windows paths as file names.
    if (!params.has(key)) params.set(key, quoted?.replace(/\\(["\\])/g, '$1') ?? bare.trim());
  }
  return { essence: (header.split(';')[0] as string).trim().toLowerCase(), params };
}

export function isJsonType(essence: string): boolean {
  return essence === 'application/json' || essence.endsWith('+json');
}
