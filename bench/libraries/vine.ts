import builder from '@vinejs/vine';
import type { SchemaTypes } from '@vinejs/vine/types';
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

const text = (max: number, min = 1) => builder.string().trim().minLength(min).maxLength(max).regex(NO_NUL);
const integer = (min: number, max: number) => builder.number().withoutDecimals().range([min, max]);
const check = (holds: (value: never) => boolean) =>
  builder.createRule((value, _options, field) => void (holds(value as never) || field.report('No.', 'check', field)))();

/** Vine is always asynchronous, so its times include one await. */
function run(schema: SchemaTypes): Validate {
  const validator = builder.compile(schema);
  return (data) => validator.validate(data).catch((error) => error.messages);
}

export function vine(): Library {
  const email = () => builder.string().trim().maxLength(320).regex(EMAIL);
  const line = builder.object({
    sku: text(20),
    name: text(100),
    quantity: integer(1, 999),
    cents: integer(0, 1e9),
    gift: builder.boolean(),
    unit: builder.enum(UNITS),
  });
  const timestamp = builder
    .string()
    .regex(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(Z|[+-]\d\d:\d\d)$/)
    .transform((iso) => new Date(iso));
  const album = builder.object({
    title: text(100),
    year: integer(1900, 9999).use(check(isReleased)),
    type: builder.enum(['cd', 'vinyl']),
    artist: builder.object({ name: text(100), genres: builder.array(text(30)).minLength(1), members: integer(1, 99) }),
    songs: builder
      .array(builder.object({ title: text(100), duration: builder.string().regex(CLOCK).transform(toDuration) }))
      .minLength(1),
    metadata: builder.record(timestamp),
  });
  const trimmed = (max: number) => builder.string().trim().minLength(1).maxLength(max);
  const guest = builder.object({
    name: trimmed(100),
    age: integer(0, 130),
    meal: builder.enum(MEALS),
    paid: builder.boolean(),
  });
  const booking = builder.object({
    reference: trimmed(40),
    nights: integer(1, 365),
    guests: builder.array(guest).minLength(1),
  });
  return {
    signUp: run(
      builder.object({
        name: text(100),
        email: email(),
        password: text(100, 8),
        age: integer(13, 130),
        plan: builder.enum(PLANS),
        newsletter: builder.boolean(),
      }),
    ),
    order: run(
      builder.object({
        reference: text(40),
        email: email(),
        express: builder.boolean(),
        lines: builder.array(line).minLength(1),
      }),
    ),
    album: run(album.use(check(fitsMedium))),
    booking: run(booking),
    others: OTHER_KEYS.map((key) => run(builder.object({ [key]: text(9), [key + key]: integer(0, 9) }))),
  };
}
