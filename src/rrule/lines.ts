import { Failure, fail } from '../errors/failure.ts';
import * as messages from '../errors/messages.ts';
import { findZone, UTC, type Zone } from '../formats/time-zone.ts';
import { badPart, type Rule, readRule, readStamp, type Stamp } from './rule-grammar.ts';

/** A stamp with the zone that it names, if it names one. */
export type ZonedStamp = Stamp & { readonly zone: Zone | undefined };

/** A recurrence as it was written. */
export interface Lines {
  start?: ZonedStamp;
  readonly rules: Rule[];
  readonly added: ZonedStamp[];
  readonly excluded: ZonedStamp[];
  /** Unfolded, and in upper case but for the names of zones. */
  readonly text: string[];
}

/** RFC 5545 advises one. Each costs time whenever occurrences are asked for. */
const MAX_RULES = 10;

function readStamps(name: string, params: string, values: string): ZonedStamp[] | Failure {
  let zone: Zone | undefined;
  let type: string | undefined;
  for (const param of params.split(';', 4).slice(1)) {
    const [, key = '', value = ''] = /^(\w+)="?([^"]*)"?$/.exec(param) ?? [];
    if (key === 'TZID' && !zone && findZone(value)) zone = findZone(value);
    else if (key === 'VALUE' && !type && /^DATE(-TIME)?$/.test(value)) type = value;
    else return badPart(param || ';');
  }
  const stamps: ZonedStamp[] = [];
  for (const value of values.split(',')) {
    const stamp = readStamp(value);
    const fits = stamp && (!type || (type === 'DATE') === (stamp.kind === 'date')) && !(zone && stamp.kind === 'utc');
    if (!fits || (name === 'DTSTART' && stamps.length > 0)) return badPart(`${name}:${value}`);
    stamps.push({ ...stamp, zone: stamp.kind === 'utc' ? UTC : zone });
  }
  return stamps;
}

// `toUpperCase` alone would turn a letter such as ı into ASCII.
const upper = (text: string): string => text.replace(/[a-z]+/g, (word) => word.toUpperCase());

export function readLines(source: string): Lines | Failure {
  const lines: Lines = { rules: [], added: [], excluded: [], text: [] };
  // An indented line continues the one before, unless it is plainly a line of its own.
  const unfolded = source.replace(/\r?\n[ \t](?![ \t]*(?:DTSTART|RRULE|RDATE|EXDATE)[;:])/gi, '');
  for (const line of unfolded.split(/[\r\n]+/).map((text) => text.trim())) {
    if (!line) continue;
    const colon = line.indexOf(':');
    const head =
      colon < 0
        ? 'RRULE'
        : line
            .slice(0, colon)
            .replace(
              /(^|;)(tzid=[^;]*|[^;]*)/gi,
              (_, start, part) => start + (/^tzid=/i.test(part) ? `TZID${part.slice(4)}` : upper(part)),
            );
    const value = upper(line.slice(colon + 1)).replace(/;$/, '');
    const name = head.split(';', 1)[0] as string;
    if (head === 'RRULE' && lines.rules.length < MAX_RULES) {
      const rule = readRule(upper(line.slice(colon + 1)));
      if (rule instanceof Failure) return rule;
      lines.rules.push(rule);
    } else if (name === 'RDATE' || name === 'EXDATE' || (name === 'DTSTART' && !lines.start)) {
      const stamps = readStamps(name, head, value);
      if (stamps instanceof Failure) return stamps;
      if (name === 'DTSTART') lines.start = stamps[0];
      else for (const stamp of stamps) (name === 'RDATE' ? lines.added : lines.excluded).push(stamp);
    } else return badPart(head);
    lines.text.push(`${head}:${value}`);
  }
  return lines.rules.length + lines.added.length > 0 ? lines : fail(messages.missingRulePart, { part: 'RRULE' });
}
