import { Failure, fail } from '../errors/failure.ts';
import * as messages from '../errors/messages.ts';
import { findIanaZone, UTC, type Zone } from '../formats/time-zone.ts';
import { getOwn } from '../objects.ts';
import { badPart, type Rule, readRule, readStamp, type Stamp } from './rule-grammar.ts';
import { WINDOWS_ZONES } from './windows-zones.ts';

/** A stamp with the zone that it names, if it names one. */
export type ZonedStamp = Stamp & { readonly zone: Zone | undefined };

/** A recurrence as it was written. */
export interface Lines {
  start?: ZonedStamp;
  readonly rules: Rule[];
  readonly added: ZonedStamp[];
  readonly excluded: ZonedStamp[];
  /** Unfolded, and in upper case but for the names of zones and the values of extensions. */
  readonly text: string[];
}

/** RFC 5545 advises one. Each costs time whenever occurrences are asked for. */
const MAX_RULES = 10;

/** One line, cut into `NAME;PARAMETER=value:VALUE`. */
interface Line {
  readonly name: string;
  readonly params: readonly string[];
  readonly value: string;
}

/** No real line has more, and each is kept in the text. */
const MAX_PARAMS = 16;
/** Between quotes, a colon or a semicolon is part of the value. */
const PARAM = /;[^";:]*(?:"[^"]*"[^";:]*){0,16}/y;

function splitLine(line: string): Line | Failure {
  if (!line.includes(':')) return { name: 'RRULE', params: [], value: upper(line) };
  let at = line.search(/[;:]/);
  const name = upper(line.slice(0, at));
  const params: string[] = [];
  while (line[at] === ';' && params.length < MAX_PARAMS) {
    PARAM.lastIndex = at;
    const param = (PARAM.exec(line) as RegExpExecArray)[0].slice(1);
    params.push(/^(tzid|x-[\w-]+)=/i.test(param) ? param.replace(/^[^=]*/, upper) : upper(param));
    at = PARAM.lastIndex;
  }
  return line[at] === ':' ? { name, params, value: upper(line.slice(at + 1)) } : badPart(params.at(-1) || name);
}

/** RFC 5545 has a reader ignore the parameters that others have made up. */
const isExtension = (param: string): boolean => /^X-[\w-]+=/.test(param);

/** Names that IANA has withdrawn, and that old calendars still have. Not every runtime knows them. */
const FORMER_ZONES: Readonly<Record<string, string>> = {
  'canada/east-saskatchewan': 'America/Regina',
  'us/pacific-new': 'America/Los_Angeles',
};

function zoneOf(name: string): Zone | undefined {
  const key = name.toLowerCase();
  return findIanaZone((getOwn(WINDOWS_ZONES, key) ?? getOwn(FORMER_ZONES, key) ?? name) as string);
}

function readStamps({ name, params, value: values }: Line): ZonedStamp[] | Failure {
  let zone: Zone | undefined;
  let type: string | undefined;
  for (const param of params.filter((each) => !isExtension(each))) {
    const [, key = '', value = ''] = /^(\w+)="?([^"]*)"?$/.exec(param) ?? [];
    if (key === 'TZID' && !zone && zoneOf(value)) zone = zoneOf(value);
    else if (key === 'VALUE' && !type && /^DATE(-TIME)?$/.test(value)) type = value;
    else return badPart(param || ';');
  }
  const stamps: ZonedStamp[] = [];
  for (const value of values.replace(/;$/, '').split(',')) {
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
  for (const text of unfolded.split(/[\r\n]+/).map((each) => each.trim())) {
    if (!text) continue;
    const line = splitLine(text);
    if (line instanceof Failure) return line;
    const { name, params, value } = line;
    const head = [name, ...params].join(';');
    if (name === 'RRULE' && params.every(isExtension) && lines.rules.length < MAX_RULES) {
      const rule = readRule(value);
      if (rule instanceof Failure) return rule;
      lines.rules.push(rule);
    } else if (name === 'RDATE' || name === 'EXDATE' || (name === 'DTSTART' && !lines.start)) {
      const stamps = readStamps(line);
      if (stamps instanceof Failure) return stamps;
      if (name === 'DTSTART') lines.start = stamps[0];
      else for (const stamp of stamps) (name === 'RDATE' ? lines.added : lines.excluded).push(stamp);
    } else return badPart(head);
    lines.text.push(`${head}:${value.replace(/;$/, '')}`);
  }
  return lines.rules.length + lines.added.length > 0 ? lines : fail(messages.missingRulePart, { part: 'RRULE' });
}
