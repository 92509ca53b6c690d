import { isLabel } from './email.ts';
import { isIpv4, isIpv6 } from './ip-address.ts';

export const DEFAULT_SCHEMES: readonly string[] = ['http', 'https', 'ftp', 'ftps'];

/** A name of two or more labels, in any script, with or without the root's dot. */
export function isDomainName(text: string): boolean {
  // NFKC would turn a character such as ℀ into a delimiter, and so into another host.
  if (text.length > 253 || /[\s/?#@:]/.test(text.normalize('NFKC'))) return false;
  const labels = text
    .replace(/\.$/, '')
    .replace(/[\xa1-\uffff]/g, 'u')
    .split('.');
  return labels.length > 1 && labels.every(isLabel) && /^(\D{2,}|xn--[a-z\d-]+)$/i.test(labels.at(-1) as string);
}

export function isUrl(text: string, schemes: readonly string[]): boolean {
  const match = text.length <= 2048 && !/[\s\x85]/.test(text) && /^([^:]*):\/\/([^/?#]*)/.exec(text);
  if (!match) return false;
  const [, scheme = '', authority = ''] = match;
  if (!schemes.some((allowed) => allowed.toLowerCase() === scheme.toLowerCase())) return false;
  const at = authority.indexOf('@');
  // Browsers read a backslash as a slash, so one in the user name would hide the real host.
  if (at >= 0 && !/^[^:\\[\]]+(:[^:\\[\]]*)?$/.test(authority.slice(0, at))) return false;
  const [, host, port = '0'] = /^(\[[^\]]*]|[^:]*)(?::(\d{1,5}))?$/.exec(authority.slice(at + 1)) ?? [];
  if (!host || Number(port) > 65535) return false;
  if (host[0] === '[') return host.endsWith(']') && isIpv6(host.slice(1, -1));
  return host.toLowerCase() === 'localhost' || isIpv4(host) || isDomainName(host);
}

/** Gives a URL a scheme if it has none, writes that in lower case, and drops an empty query or fragment. */
export function completeUrl(text: string, assumedScheme: string): string {
  const scheme = /^[a-z][a-z\d+.-]*(?=:)/i.exec(text)?.[0];
  const rest = (scheme ? text.slice(scheme.length + 1) : text).replace(/^\/\//, '');
  const trimmed = rest.replace(/^([^#]*)#$/, '$1').replace(/^([^?#]*)\?(?=#|$)/, '$1');
  return `${(scheme ?? assumedScheme).toLowerCase()}://${trimmed}`;
}
