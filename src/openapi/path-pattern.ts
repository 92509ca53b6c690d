// Hono's path patterns, and the OpenAPI templates for them.

export interface Segment {
  /** As it is written, with its slash. */
  readonly text: string;
  /** The name of a parameter. */
  readonly name: string | undefined;
  /** The regular expression that a parameter must match. */
  readonly pattern: string | undefined;
  readonly isOptional: boolean;
  readonly isWildcard: boolean;
}

export function segmentsOf(path: string): Segment[] {
  return [...path.matchAll(/\/:([^/{?]+)(?:\{(.*?)\}(?=[/?]|$))?(\?)?|\/[^/]*/g)].map(
    ([text, name, pattern, optional]) => ({ text, name, pattern, isOptional: !!optional, isWildcard: text === '/*' }),
  );
}

function takes(outer: Segment, inner: Segment | undefined): boolean {
  if (!inner) return outer.isOptional;
  if (outer.isWildcard || outer.text === inner.text) return true;
  if (!outer.name || inner.isWildcard || inner.text === '/') return false;
  if (!outer.pattern) return true;
  return inner.name ? outer.pattern === inner.pattern : new RegExp(`^/(?:${outer.pattern})$`).test(inner.text);
}

/** Whether the requests for a route's `path` also match the `pattern` of some middleware. */
export function covers(pattern: string, path: string): boolean {
  const outer = segmentsOf(pattern);
  const inner = segmentsOf(path);
  // A last `/*` or `/name*` takes whatever follows.
  const prefix = pattern.endsWith('*') ? outer.pop()?.text.slice(0, -1) : undefined;
  const takesRest =
    prefix === undefined ? inner.length <= outer.length : (inner[outer.length]?.text ?? '/').startsWith(prefix);
  return takesRest && outer.every((segment, place) => takes(segment, inner[place]));
}

export interface PathParameter {
  readonly name: string;
  readonly pattern: string | undefined;
  /** The index of its segment. */
  readonly place: number;
}

export interface PathTemplate {
  readonly template: string;
  readonly parameters: readonly PathParameter[];
}

/** Hono's `/:id{[0-9]+}` is OpenAPI's `/{id}`. An optional parameter gives two paths. */
export function templatesOf(path: string): PathTemplate[] {
  const templates: PathTemplate[] = [];
  const parameters: PathParameter[] = [];
  let template = '';
  for (const [place, segment] of segmentsOf(path).entries()) {
    if (segment.isOptional) templates.push({ template: template || '/', parameters: [...parameters] });
    const name = segment.isWildcard ? `wildcard${parameters.length + 1}` : segment.name;
    template += name ? `/{${name}}` : segment.text;
    if (name) parameters.push({ name, place, pattern: segment.pattern && `^(?:${segment.pattern})$` });
  }
  return [...templates, { template, parameters }];
}

const PLACEHOLDER = /\{([^}]*)\}/g;

/** The names of a template's parameters. */
export function namesIn(template: string): string[] {
  return [...template.matchAll(PLACEHOLDER)].map(([, name]) => name as string);
}

export function withoutNames(template: string): string {
  return template.replace(PLACEHOLDER, '{}');
}
