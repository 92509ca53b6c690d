import * as messages from '../errors/messages.ts';
import { isEmail } from '../formats/email.ts';
import { isIpv4, isIpv6 } from '../formats/ip-address.ts';
import { DEFAULT_SCHEMES, isDomainName, isUrl } from '../formats/url.ts';
import { CallableValidator, toValidator, type ValidatorOptions } from './callable.ts';
import { type Rule, rule } from './rules.ts';

export function urlRule(schemes: readonly string[] = DEFAULT_SCHEMES): Rule<string> {
  return rule((value) => isUrl(String(value), schemes), messages.notUrl, { format: 'uri' });
}

export function ipRule(protocol: string): Rule<string> {
  const holds = (value: string): boolean =>
    (protocol !== 'ipv6' && isIpv4(String(value))) || (protocol !== 'ipv4' && isIpv6(String(value)));
  const both = protocol === 'both';
  const keywords = both ? { anyOf: [{ format: 'ipv4' }, { format: 'ipv6' }] } : { format: protocol };
  return rule(holds, messages.notIp, keywords, { protocol: both ? 'IP' : protocol.replace('ip', 'IP') });
}

/** `allowlist` has the domains that need no dot; `['localhost']` by default. Code: `invalid`. */
export class EmailValidator extends CallableValidator<string> {
  constructor(options?: ValidatorOptions & { readonly allowlist?: readonly string[] }) {
    super(
      rule((value) => isEmail(String(value), options?.allowlist), messages.notEmail, { format: 'email' }),
      options,
    );
  }
}

/** `schemes` are http, https, ftp and ftps by default. Nothing is fetched. Code: `invalid`. */
export class URLValidator extends CallableValidator<string> {
  constructor(options?: ValidatorOptions & { readonly schemes?: readonly string[] }) {
    super(urlRule(options?.schemes), options);
  }
}

type Validate = (value: string) => void;

/** Code: `invalid`. */
export const validateEmail: Validate = /* @__PURE__ */ new EmailValidator();

/** A name with at least one dot, in any script. Code: `invalid`. */
export const validateDomainName: Validate = /* @__PURE__ */ toValidator(
  /* @__PURE__ */ rule((value) => isDomainName(String(value)), messages.notDomain),
);

/** Code: `invalid`. */
export const validateIpv4Address: Validate = /* @__PURE__ */ toValidator(/* @__PURE__ */ ipRule('ipv4'));

/** Code: `invalid`. */
export const validateIpv6Address: Validate = /* @__PURE__ */ toValidator(/* @__PURE__ */ ipRule('ipv6'));

/** Either kind of address. Code: `invalid`. */
export const validateIpv46Address: Validate = /* @__PURE__ */ toValidator(/* @__PURE__ */ ipRule('both'));
