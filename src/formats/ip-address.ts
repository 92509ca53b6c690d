export function isIpv4(text: string): boolean {
  // A leading zero is refused, because some software reads it as octal.
  return /^(0|[1-9]\d{0,2})(\.(0|[1-9]\d{0,2})){3}$/.test(text) && text.split('.').every((part) => Number(part) < 256);
}

/** The short form of an IPv6 address (RFC 5952), or undefined. The URL parser has exactly this grammar. */
export function shortenIpv6(text: string): string | undefined {
  return /^[\da-f:.]{2,45}$/i.test(text) ? hostnameOf(`[${text}]`)?.slice(1, -1) : undefined;
}

export function isIpv6(text: string): boolean {
  return shortenIpv6(text) !== undefined && (!text.includes('.') || isIpv4(text.slice(text.lastIndexOf(':') + 1)));
}

/** The IPv4 address inside a short IPv4-mapped one, such as `::ffff:a0a:a0a`. */
export function mappedIpv4(short: string): string | undefined {
  const halves = /^::ffff:(\w+):(\w+)$/.exec(short)?.slice(1);
  return halves?.flatMap((half) => [Number.parseInt(half, 16) >> 8, Number.parseInt(half, 16) & 255]).join('.');
}

/** A host as the URL parser writes it, in ASCII. Nothing is fetched. */
export function hostnameOf(host: string): string | undefined {
  const url = `http://${host}`;
  return URL.canParse(url) ? new URL(url).hostname : undefined;
}
