import * as z from 'zod';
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

const text = (max: number, min = 1) => z.string().trim().min(min).max(max).regex(NO_NUL);
const integer = (min: number, max: number) => z.int().min(min).max(max);

export function zod(mode: 'default' | 'jitless' | 'compiled'): Library {
  const run = (given: z.ZodType): Validate => {
    const schema = mode === 'compiled' ? z.compile(given, { strict: true }) : given;
    const options = mode === 'jitless' ? { jitless: true } : undefined;
    return (data) => {
      const result = schema.safeParse(data, options);
      return result.success ? result.data : result.error.issues;
    };
  };
  const email = z.string().trim().max(320).regex(EMAIL);
  const line = z.object({
    sku: text(20),
    name: text(100),
    quantity: integer(1, 999),
    cents: integer(0, 1e9),
    gift: z.boolean(),
    unit: z.enum(UNITS),
  });
  const album = z.object({
    title: text(100),
    year: integer(1900, 9999).refine(isReleased),
    type: z.enum(['cd', 'vinyl']),
    artist: z.object({ name: text(100), genres: z.array(text(30)).min(1), members: integer(1, 99) }),
    songs: z.array(z.object({ title: text(100), duration: z.string().regex(CLOCK).transform(toDuration) })).min(1),
    metadata: z.record(
      z.string(),
      z.iso.datetime({ offset: true }).transform((iso) => new Date(iso)),
    ),
  });
  const trimmed = (max: number) => z.string().trim().min(1).max(max);
  const guest = z.object({ name: trimmed(100), age: integer(0, 130), meal: z.enum(MEALS), paid: z.boolean() });
  const booking = z.object({ reference: trimmed(40), nights: integer(1, 365), guests: z.array(guest).min(1) });
  return {
    signUp: run(
      z.object({
        name: text(100),
        email,
        password: text(100, 8),
        age: integer(13, 130),
        plan: z.enum(PLANS),
        newsletter: z.boolean(),
      }),
    ),
    order: run(z.object({ reference: text(40), email, express: z.boolean(), lines: z.array(line).min(1) })),
    album: run(album.refine(fitsMedium)),
    booking: run(booking),
    others: OTHER_KEYS.map((key) => run(z.object({ [key]: text(9), [key + key]: integer(0, 9) }))),
  };
}
