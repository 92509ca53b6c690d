import { hostnameOf, isIpv4, isIpv6 } from './ip-address.ts';

export const LONGEST_EMAIL = 320;

/** The addresses that nearly everyone has. `isEmail` accepts all of these that are short enough to have no long label. */
export const COMMON_EMAIL: RegExp = /^[\w+-]+(?:\.[\w+-]+)*@(?:[a-zA-Z\d]+(?:-+[a-zA-Z\d]+)*\.)+[a-zA-Z]{2,}$/;
export const LONGEST_COMMON_EMAIL = 67;

export function isLabel(label: string): boolean {
  return /^[a-z\d-]{1,63}$/i.test(label) && label[0] !== '-' && !label.endsWith('-');
}

function isMailbox(local: string): boolean {
  if (!/^".*"$/s.test(local)) return local.split('.').every((atom) => /^[\w!#-'*+/=?^`{-~-]+$/.test(atom));
  // Between quotes, white space, a quote and a backslash must be escaped.
  return !/[^\p{ASCII}]|[\0\n\r]/u.test(local) && !/[\t "\\]/.test(local.slice(1, -1).replace(/\\./g, ''));
}

function isMailDomain(domain: string): boolean {
  if (/^\[.*]$/.test(domain)) return isIpv4(domain.slice(1, -1)) || isIpv6(domain.slice(1, -1));
  if (/[^a-zA-Z\d.\x80-\uffff-]/.test(domain)) return false;
  const labels = (/[^ -~]/.test(domain) ? (hostnameOf(domain) ?? '') : domain).split('.');
  return labels.length > 1 && (labels.at(-1) as string).length > 1 && labels.every(isLabel);
}

export function isEmail(text: string, allowlist: readonly string[] = ['localhost']): boolean {
  const at = text.lastIndexOf('@');
  const domain = text.slice(at + 1);
  return (
    at > 0 &&
    text.length <= LONGEST_EMAIL &&
    isMailbox(text.slice(0, at)) &&
    (allowlist.includes(domain) || isMailDomain(domain))
  );
}
