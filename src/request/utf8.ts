// The well-formed sequences of RFC 3629. A lead byte tells the length, and continuation bytes follow it.
const FIRST_CONTINUATION = 0x80;
const LAST_CONTINUATION = 0xbf;
const FIRST_LEAD_OF_2 = 0xc2;
const FIRST_LEAD_OF_3 = 0xe0;
const FIRST_LEAD_OF_4 = 0xf0;
const LEAD_OF_SURROGATES = 0xed;
const LAST_LEAD = 0xf4;

/** Checks a range in place. A strict `TextDecoder` is slow for short strings, and on Deno takes twice the memory. */
export function isValidUtf8(bytes: Uint8Array, start: number, end: number): boolean {
  let at = start;
  while (at < end) {
    const lead = bytes[at++] as number;
    if (lead < FIRST_CONTINUATION) continue;
    const next = at + (lead < FIRST_LEAD_OF_3 ? 1 : lead < FIRST_LEAD_OF_4 ? 2 : 3);
    if (next > end || !startsCharacter(lead, bytes[at] as number)) return false;
    for (; at < next; at++) if (!isContinuation(bytes[at] as number)) return false;
  }
  return true;
}

function isContinuation(byte: number): boolean {
  return byte >= FIRST_CONTINUATION && byte <= LAST_CONTINUATION;
}

/** Rules out a spelling that is longer than it need be, a surrogate, and anything above U+10FFFF. */
function startsCharacter(lead: number, second: number): boolean {
  if (lead === FIRST_LEAD_OF_3) return second >= 0xa0;
  if (lead === LEAD_OF_SURROGATES) return second < 0xa0;
  if (lead === FIRST_LEAD_OF_4) return second >= 0x90;
  if (lead === LAST_LEAD) return second < 0x90;
  return lead >= FIRST_LEAD_OF_2 && lead < LAST_LEAD;
}
