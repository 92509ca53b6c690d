import * as v from 'valibot';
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

export const text = (max: number, min = 1) =>
  v.pipe(v.string(), v.trim(), v.minLength(min), v.maxLength(max), v.regex(NO_NUL));
export const integer = (min: number, max: number) => v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));
export const email = v.pipe(v.string(), v.trim(), v.maxLength(320), v.regex(EMAIL));
export const list = <Item extends v.GenericSchema>(item: Item) => v.pipe(v.array(item), v.minLength(1));

export const order = v.object({
  reference: text(40),
  email,
  express: v.boolean(),
  lines: list(
    v.object({
      sku: text(20),
      name: text(100),
      quantity: integer(1, 999),
      cents: integer(0, 1e9),
      gift: v.boolean(),
      unit: v.picklist(UNITS),
    }),
  ),
});

const run =
  (schema: v.GenericSchema): Validate =>
  (data) => {
    const result = v.safeParse(schema, data);
    return result.success ? result.output : result.issues;
  };

export function valibot(): Library {
  const album = v.object({
    title: text(100),
    year: v.pipe(integer(1900, 9999), v.check(isReleased)),
    type: v.picklist(['cd', 'vinyl']),
    artist: v.object({ name: text(100), genres: list(text(30)), members: integer(1, 99) }),
    songs: list(v.object({ title: text(100), duration: v.pipe(v.string(), v.regex(CLOCK), v.transform(toDuration)) })),
    metadata: v.record(
      v.string(),
      v.pipe(
        v.string(),
        v.isoTimestamp(),
        v.transform((iso) => new Date(iso)),
      ),
    ),
  });
  const trimmed = (max: number) => v.pipe(v.string(), v.trim(), v.minLength(1), v.maxLength(max));
  const guest = v.object({ name: trimmed(100), age: integer(0, 130), meal: v.picklist(MEALS), paid: v.boolean() });
  const booking = v.object({ reference: trimmed(40), nights: integer(1, 365), guests: list(guest) });
  return {
    signUp: run(
      v.object({
        name: text(100),
        email,
        password: text(100, 8),
        age: integer(13, 130),
        plan: v.picklist(PLANS),
        newsletter: v.boolean(),
      }),
    ),
    order: run(order),
    album: run(
      v.pipe(
        album,
        v.check((data) => fitsMedium(data)),
      ),
    ),
    booking: run(booking),
    others: OTHER_KEYS.map((key) => run(v.object({ [key]: text(9), [key + key]: integer(0, 9) }))),
  };
}
