import { type Type, type } from 'arktype';
import {
  CLOCK,
  EMAIL,
  fitsMedium,
  isReleased,
  type Library,
  MEALS,
  NO_NUL,
  OTHER_KEYS,
  PLANS,
  toDuration,
  UNITS,
  type Validate,
} from '../workloads.ts';

const text = (max: number, min = 1) => type('string.trim').to(type(NO_NUL).atLeastLength(min).atMostLength(max));
const integer = (min: number, max: number) => type('number.integer').atLeast(min).atMost(max);

const run =
  (schema: Type<unknown>): Validate =>
  (data) => {
    const result = schema(data);
    return result instanceof type.errors ? Array.from(result, (error) => error.message) : result;
  };

export function arktype(): Library {
  const email = type('string.trim').to(type(EMAIL).atMostLength(320));
  const line = type({
    '+': 'delete',
    sku: text(20),
    name: text(100),
    quantity: integer(1, 999),
    cents: integer(0, 1e9),
    gift: 'boolean',
    unit: type.enumerated(...UNITS),
  });
  const album = type({
    '+': 'delete',
    title: text(100),
    year: integer(1900, 9999).narrow(isReleased),
    type: "'cd' | 'vinyl'",
    artist: { '+': 'delete', name: text(100), genres: text(30).array().atLeastLength(1), members: integer(1, 99) },
    songs: type({ '+': 'delete', title: text(100), duration: type(CLOCK).pipe(toDuration) })
      .array()
      .atLeastLength(1),
    metadata: { '[string]': 'string.date.iso.parse' },
  });
  const trimmed = (max: number) => type('string.trim').to(type('string').atLeastLength(1).atMostLength(max));
  const guest = type({
    '+': 'delete',
    name: trimmed(100),
    age: integer(0, 130),
    meal: type.enumerated(...MEALS),
    paid: 'boolean',
  });
  const booking = type({
    '+': 'delete',
    reference: trimmed(40),
    nights: integer(1, 365),
    guests: guest.array().atLeastLength(1),
  });
  return {
    signUp: run(
      type({
        '+': 'delete',
        name: text(100),
        email,
        password: text(100, 8),
        age: integer(13, 130),
        plan: type.enumerated(...PLANS),
        newsletter: 'boolean',
      }),
    ),
    order: run(
      type({ '+': 'delete', reference: text(40), email, express: 'boolean', lines: line.array().atLeastLength(1) }),
    ),
    album: run(album.narrow(fitsMedium)),
    booking: run(booking),
    others: OTHER_KEYS.map((key) => run(type.raw({ '+': 'delete', [key]: text(9), [key + key]: integer(0, 9) }))),
  };
}
