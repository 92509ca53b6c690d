import { type Failure, fail } from '../errors/failure.ts';
import * as messages from '../errors/messages.ts';
import { isReal, wallTime } from '../formats/calendar.ts';
import { shorten } from '../objects.ts';

const FREQUENCIES = ['YEARLY', 'MONTHLY', 'WEEKLY', 'DAILY', 'HOURLY', 'MINUTELY', 'SECONDLY'] as const;
const WEEKDAYS = ['MO', 'TU', 'WE', 'TH', 'FR', 'SA', 'SU'];

/** A DATE or DATE-TIME value, as the milliseconds that it would have in UTC. */
export interface Stamp {
  readonly wall: number;
  readonly kind: 'date' | 'local' | 'utc';
}

/** A weekday from 0 (Monday), and which of them in the month or year, or 0 for all. */
export type Weekday = readonly [day: number, nth: number];

type ListPart = `BY${'SECOND' | 'MINUTE' | 'HOUR' | 'MONTH' | 'MONTHDAY' | 'YEARDAY' | 'WEEKNO' | 'SETPOS'}`;

/** The parts of an RRULE, under their own names. */
export type Rule = { readonly [Part in ListPart]?: number[] } & {
  readonly FREQ: (typeof FREQUENCIES)[number];
  readonly INTERVAL?: number;
  readonly COUNT?: number;
  readonly UNTIL?: Stamp;
  readonly WKST?: number;
  readonly BYDAY?: Weekday[];
};

/** A range that reaches below zero counts from the end there, and has no zero. */
const RANGES: Record<ListPart, [min: number, max: number]> = {
  BYSECOND: [0, 60],
  BYMINUTE: [0, 59],
  BYHOUR: [0, 23],
  BYMONTH: [1, 12],
  BYMONTHDAY: [-31, 31],
  BYYEARDAY: [-366, 366],
  BYWEEKNO: [-53, 53],
  BYSETPOS: [-366, 366],
};

export function badPart(part: string): Failure {
  return fail(messages.badRulePart, { part: shorten(part) });
}

export function readStamp(text: string): Stamp | undefined {
  const match = /^(\d{4})(\d\d)(\d\d)(?:T(\d\d)(\d\d)(\d\d)(Z)?)?$/.exec(text);
  if (!match) return undefined;
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = match
    .slice(1, 7)
    .map((part) => Number(part ?? 0));
  const moment = { year, month, day, hour, minute, second, microsecond: 0, offset: 0 };
  return isReal(moment) ? { wall: wallTime(moment), kind: match[7] ? 'utc' : match[4] ? 'local' : 'date' } : undefined;
}

function readList<T>(text: string, read: (item: string) => T | undefined): T[] | undefined {
  const items = [...new Set(text.split(','))].map(read);
  return items.includes(undefined) ? undefined : (items as T[]);
}

function readWeekday(text: string): Weekday | undefined {
  const [, nth, name = ''] = /^([+-]?\d\d?)?(\w\w)$/.exec(text) ?? [];
  const valid = WEEKDAYS.includes(name) && (!nth || (Number(nth) !== 0 && Math.abs(Number(nth)) <= 53));
  return valid ? [WEEKDAYS.indexOf(name), Number(nth ?? 0)] : undefined;
}

function readValue(name: string, text: string): unknown {
  if (name === 'FREQ') return FREQUENCIES.find((frequency) => frequency === text);
  if (name === 'INTERVAL' || name === 'COUNT') return (/^\d{1,10}$/.test(text) && Number(text)) || undefined;
  if (name === 'UNTIL') return readStamp(text);
  if (name === 'WKST') return WEEKDAYS.includes(text) ? WEEKDAYS.indexOf(text) : undefined;
  if (name === 'BYDAY') return readList(text, readWeekday);
  if (!Object.hasOwn(RANGES, name)) return undefined;
  const [min, max] = RANGES[name as ListPart];
  const numbers = readList(text, (item) => {
    const number = (min < 0 ? /^[+-]?\d{1,3}$/ : /^\d\d?$/).test(item) ? Number(item) : Number.NaN;
    return number >= min && number <= max && (number !== 0 || min === 0) ? number : undefined;
  });
  return numbers && [...new Set(numbers)].sort((a, b) => a - b);
}

/** The combinations that RFC 5545 forbids, as the two parts that clash. */
function findClash(rule: Rule): [string, string] | undefined {
  const frequency = `FREQ=${rule.FREQ}`;
  const numbered = rule.BYDAY?.find(([, nth]) => nth !== 0);
  const byDay = numbered && `BYDAY=${numbered[1]}${WEEKDAYS[numbered[0]]}`;
  if (rule.COUNT && rule.UNTIL) return ['COUNT', 'UNTIL'];
  if (rule.BYWEEKNO && rule.FREQ !== 'YEARLY') return ['BYWEEKNO', frequency];
  if (rule.BYMONTHDAY && rule.FREQ === 'WEEKLY') return ['BYMONTHDAY', frequency];
  if (rule.BYYEARDAY && /MONTHLY|WEEKLY|DAILY/.test(rule.FREQ)) return ['BYYEARDAY', frequency];
  if (byDay && !/YEARLY|MONTHLY/.test(rule.FREQ)) return [byDay, frequency];
  return byDay && rule.BYWEEKNO ? [byDay, 'BYWEEKNO'] : undefined;
}

/** Reads the upper-case value of an RRULE line. */
export function readRule(text: string): Rule | Failure {
  const parts: Record<string, unknown> = {};
  for (const part of text.replace(/;$/, '').split(';', 16)) {
    const [, name = '', value = ''] = /^([A-Z]+)=(.*)$/.exec(part) ?? [];
    const parsed = name in parts ? undefined : readValue(name, value);
    if (parsed === undefined) return badPart(part || ';');
    parts[name] = parsed;
  }
  const rule = parts as Rule;
  if (!rule.FREQ) return fail(messages.missingRulePart, { part: 'FREQ' });
  if (rule.BYSETPOS && Object.keys(rule).filter((name) => name.startsWith('BY')).length === 1)
    return badPart('BYSETPOS');
  const clash = findClash(rule);
  return clash ? fail(messages.clashingRuleParts, { part: clash[0], other: clash[1] }) : rule;
}
