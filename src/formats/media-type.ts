export interface MediaType {
  /** Lower case and without parameters, such as `application/json`. */
  readonly essence: string;
  readonly params: Map<string, string>;
}

/** Reads a header of the form `value; name=value; name="value"`, such as Content-Type or Content-Disposition. */
export function parseMediaType(header: string): MediaType {
  const end = header.indexOf(';');
  const params = new Map<string, string>();
  if (end >= 0) {
    for (const [, name = '', quoted, bare = ''] of header.matchAll(/;([^;=]*)=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g)) {
      const key = name.trim().toLowerCase();
      // Only a quote or a backslash is unescaped: old clients send Windows paths as file names.
      if (!params.has(key)) params.set(key, quoted?.replace(/\\(["\\])/g, '$1') ?? bare.trim());
    }
  }
  return { essence: (end < 0 ? header : header.slice(0, end)).trim().toLowerCase(), params };
}

export function isJsonType(essence: string): boolean {
  return essence === 'application/json' || essence.endsWith('+json');
}
