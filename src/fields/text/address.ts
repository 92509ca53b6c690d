import type { EmptyMark } from '../../engine/cleaning/clean-value.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import type { NoOptions, Only } from '../../engine/declaring/options.ts';
import { ensure } from '../../errors/definition-error.ts';
import type { Outcome } from '../../errors/failure.ts';
import { isIpv6, mappedIpv4, shortenIpv6 } from '../../formats/ip-address.ts';
import { completeUrl } from '../../formats/url.ts';
import { ipRule, urlRule } from '../../validators/address.ts';
import { CharField, type CharOptions } from './char.ts';

export interface URLOptions extends CharOptions {
  /** Given to a URL that has no scheme. `'https'` by default. */
  readonly assumeScheme?: string;
  /** http, https, ftp and ftps by default. */
  readonly schemes?: readonly string[];
}

/** An absolute URL. It is never fetched. Codes: those of `CharField`. */
export class URLField<const Options extends Readonly<URLOptions> = NoOptions> extends CharField<Options> {
  constructor(options?: Only<Options, URLOptions>) {
    super(options);
    this.$rules.unshift(urlRule(options?.schemes));
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<string | EmptyMark> {
    const { assumeScheme = 'https' } = this.options as URLOptions;
    const text = super.$parse(value, run);
    return typeof text === 'string' && !run.verbatim ? completeUrl(text, assumeScheme) : text;
  }
}

export interface IPAddressOptions extends CharOptions {
  readonly protocol?: 'both' | 'IPv4' | 'IPv6' | 'ipv4' | 'ipv6';
  /** `::ffff:192.0.2.1` cleans to `192.0.2.1`. It needs the protocol `'both'`. */
  readonly unpackIpv4?: boolean;
}

/** An IPv4 address, or an IPv6 address, which cleans to its short form. Codes: those of `CharField`. */
export class GenericIPAddressField<
  const Options extends Readonly<IPAddressOptions> = NoOptions,
> extends CharField<Options> {
  constructor(options?: Only<Options, IPAddressOptions>) {
    super(options);
    const protocol = options?.protocol?.toLowerCase() ?? 'both';
    ensure(/^(both|ipv[46])$/.test(protocol), 'protocol must be "both", "IPv4" or "IPv6".');
    ensure(!options?.unpackIpv4 || protocol === 'both', 'unpackIpv4 needs the protocol "both".');
    this.$rules.unshift(ipRule(protocol));
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<string | EmptyMark> {
    const text = super.$parse(value, run);
    if (typeof text !== 'string' || !isIpv6(text)) return text;
    const short = shortenIpv6(text) as string;
    const ipv4 = mappedIpv4(short);
    return ipv4 ? ((this.options as IPAddressOptions).unpackIpv4 ? ipv4 : `::ffff:${ipv4}`) : short;
  }
}

/** An IPv4 address. Codes: those of `CharField`. */
export class IPAddressField<const Options extends Readonly<CharOptions> = NoOptions> extends CharField<Options> {
  constructor(options?: Only<Options, CharOptions>) {
    super(options);
    this.$rules.unshift(ipRule('ipv4'));
  }
}
