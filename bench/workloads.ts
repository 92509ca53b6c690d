import { Temporal } from 'temporal-polyfill';

/** Gives the cleaned data, or the list of errors with their messages. */
export type Validate = (data: unknown) => unknown;

export type Library = Record<Workload['schema'], Validate> & {
  /** More schemas, which only make the library's call sites as polymorphic as they are in a real app. */
  others: Validate[];
};

// The rules that every library gets. Text is trimmed, has a length range and holds no NUL; an email matches one pattern.
// In the booking, the other libraries only trim and check lengths and ranges. A form cannot leave out its check for NUL.
export const EMAIL: RegExp = /^[\w+-]+(?:\.[\w+-]+)*@(?:[a-zA-Z\d]+(?:-+[a-zA-Z\d]+)*\.)+[a-zA-Z]{2,}$/;
export const NO_NUL: RegExp = /^[^\0]*$/;
export const CLOCK: RegExp = /^\d+:\d\d$/;
export const PLANS = ['free', 'team', 'business'] as const;
export const UNITS = ['piece', 'box', 'pallet'] as const;
export const MEALS = ['meat', 'fish', 'vegan'] as const;
export const OTHER_KEYS: string[] = ['a', 'b', 'c', 'd', 'e', 'f'];

export function toDuration(clock: string): Temporal.Duration {
  const [minutes, seconds] = clock.split(':');
  return new Temporal.Duration(0, 0, 0, 0, 0, Number(minutes), Number(seconds));
}

// The album's two hooks.
export const isReleased = (year: number): boolean => year <= 2100;
export const fitsMedium = (album: { type: string; songs: unknown[] }): boolean =>
  album.type === 'cd' || album.songs.length <= 20;

const line = (index: number): object => ({
  sku: `SKU-${1000 + index}`,
  name: `Stainless hinge, size ${index}`,
  quantity: 1 + (index % 9),
  cents: 250 + index,
  gift: index % 2 === 0,
  unit: UNITS[index % 3],
});
const order = (lines: object[]): object => ({
  reference: 'ORD-2026-0042',
  email: 'orders@example.com',
  express: true,
  lines,
});
const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

export const guestsOf = (length: number) =>
  Array.from({ length }, (_, index) => ({
    name: `Guest number ${index}`,
    age: 18 + (index % 60),
    meal: MEALS[index % 3] as (typeof MEALS)[number],
    paid: index % 2 === 0,
  }));

export interface Workload {
  readonly schema: 'signUp' | 'order' | 'album' | 'booking';
  readonly data: unknown;
  readonly errors?: number;
}

// Parsing makes the objects and strings what they are in a server.
export const workloads: Record<string, Workload> = JSON.parse(
  JSON.stringify({
    'sign-up': {
      schema: 'signUp',
      data: {
        name: 'Test Account',
        email: 'test.account@example.com',
        password: 'correct horse battery',
        age: 34,
        plan: 'team',
        newsletter: false,
      },
    },
    'order of 10': { schema: 'order', data: order(range(10).map(line)) },
    'order of 1,000': { schema: 'order', data: order(range(1000).map(line)) },
    album: {
      schema: 'album',
      data: {
        title: 'Low Tide',
        year: 1979,
        type: 'vinyl',
        artist: { name: 'Cold Harbour', genres: ['rock', 'punk'], members: 4 },
        songs: range(10).map((index) => ({ title: `Slack Water ${index}`, duration: `3:${20 + index}` })),
        metadata: { created_at: '2019-10-21T18:57:03+01:00', updated_at: '2020-01-02T03:04:00Z' },
      },
    },
    'booking of 12': { schema: 'booking', data: { reference: 'BK-2026-0042', nights: 3, guests: guestsOf(12) } },
    'invalid order': {
      schema: 'order',
      errors: 21,
      data: {
        ...order(
          range(10).map((index) => ({
            ...line(index),
            ...(index % 2 ? { quantity: 0, unit: 'crate' } : { sku: 'X'.repeat(30), cents: 'free' }),
          })),
        ),
        email: 'nobody',
      },
    },
  }),
);
