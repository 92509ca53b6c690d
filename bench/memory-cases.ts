import { Buffer } from 'node:buffer';
import { gzipSync } from 'node:zlib';

interface Case {
  readonly body: () => string | Uint8Array;
  readonly headers: Record<string, string>;
  /** `valid`, or the code of the first error. */
  readonly answer: string;
}

const LIMIT = 16 * 2 ** 20;
const JSON_TYPE = { 'Content-Type': 'application/json' };
const FLAT_TYPE = { 'Content-Type': 'application/x-www-form-urlencoded' };

const items = (count: number, quantity: unknown = 1): string =>
  JSON.stringify({ lines: Array.from({ length: count }, (_, index) => ({ name: `Line ${index}`, quantity })) });
const filled = (start: string, piece: string): string =>
  start + piece.repeat(Math.floor((LIMIT - start.length) / piece.length));
const json = (body: Case['body'], answer: string): Case => ({ body, answer, headers: JSON_TYPE });

export const cases: Record<string, Case> = {
  '1,000 items': json(() => items(1000), 'valid'),
  '10,000 items': json(() => items(10_000), 'valid'),
  '100,000 items': json(() => items(100_000), 'valid'),
  '100,000 wrong items': json(() => items(100_000, 'x'), 'invalid'),
  '16 MiB of `[{},{},…`': json(() => filled('[', '{},'), 'too_many_values'),
  '16 MiB of `[[[…`': json(() => filled('', '['), 'too_deep'),
  '32 MiB, Content-Length 10': {
    body: () => ' '.repeat(LIMIT * 2),
    answer: 'body_too_large',
    headers: { ...JSON_TYPE, 'Content-Length': '10' },
  },
  'gzip of 512 MiB': {
    body: () => gzipSync(Buffer.alloc(2 ** 29, 32)),
    answer: 'body_too_large',
    headers: { ...JSON_TYPE, 'Content-Encoding': 'gzip' },
  },
  'MessagePack headers that claim billions': {
    body: () => Buffer.from('ddffffffff'.repeat(800), 'hex'),
    answer: 'too_many_values',
    headers: { 'Content-Type': 'application/msgpack' },
  },
  '16 MiB of `tags=&tags=&…`': { body: () => filled('', 'tags=&'), answer: 'too_many_values', headers: FLAT_TYPE },
  '16 MiB of `tags[]=&…`': { body: () => filled('', 'tags[]=&'), answer: 'too_many_values', headers: FLAT_TYPE },
  '16 MiB of `lines[n][name]=&…`': {
    body: () => Array.from({ length: 750_000 }, (_, index) => `lines[${index}][name]=`).join('&'),
    answer: 'too_many_values',
    headers: FLAT_TYPE,
  },
  'index 4,000,000,000': { body: () => 'tags[4000000000]=a', answer: 'valid', headers: FLAT_TYPE },
};
