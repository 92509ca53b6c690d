// OpenAPI ignores a parameter for the header Authorization. It wants a security scheme in its place.

import { freeName } from '../engine/writing/json-schema.ts';
import type { Dict } from '../objects.ts';

type Requirement = Record<string, readonly string[]>;

function usesHeader({ type, in: place, name }: Dict): boolean {
  if (type === 'apiKey') return place === 'header' && String(name).toLowerCase() === 'authorization';
  return type === 'http' || type === 'oauth2' || type === 'openIdConnect';
}

/** The security schemes of one document. */
export class Security {
  readonly schemes: Record<string, Dict>;
  /** The requirements of the whole document, which an operation's own replace. */
  readonly general: readonly Requirement[];

  constructor(schemes: unknown, general: unknown) {
    this.schemes = { ...(schemes as Record<string, Dict>) };
    this.general = (general ?? []) as Requirement[];
  }

  /** The `security` of an operation that reads the header, or undefined if the document's says so already. */
  requirementsFor({ required, description }: Dict): Requirement[] | undefined {
    const general = this.general.length > 0 ? this.general : [{}];
    const hasHeader = (requirement: Requirement): boolean =>
      Object.keys(requirement).some((name) => usesHeader(this.schemes[name] ?? {}));
    if (required ? general.every(hasHeader) : general.some(hasHeader)) return undefined;
    if (general.some(hasHeader)) return general.filter(hasHeader);
    const withHeader = this.#schemeNames(description).flatMap((name) =>
      general.map((each) => ({ ...each, [name]: [] })),
    );
    return required ? withHeader : [...withHeader, ...general];
  }

  /** The program's schemes that use the Authorization header. If it has none, a plain `apiKey` scheme is added. */
  #schemeNames(description: unknown): string[] {
    const names = Object.keys(this.schemes).filter((name) => usesHeader(this.schemes[name] as Dict));
    if (names.length > 0) return names;
    const name = freeName('Authorization', (taken) => Object.hasOwn(this.schemes, taken));
    this.schemes[name] = { type: 'apiKey', in: 'header', name: 'Authorization', description };
    return [name];
  }
}
