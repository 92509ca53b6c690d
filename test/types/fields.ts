import * as f from 'fetch-api-forms';
import type { Temporal } from 'temporal-spec';
import * as v from 'valibot';
import { expectType } from './helpers.ts';

enum Colour {
  Red,
  Green,
}
class Card extends f.Form.define({ number: new f.CharField() }) {}
class Bank extends f.Form.define({ kind: new f.CharField(), iban: new f.CharField() }) {}
declare const artists: { id: number; name: string }[];

class All extends f.Form.define({
  big: new f.BigIntegerField({ minValue: 0n }),
  price: new f.DecimalField({ maxDigits: 5, decimalPlaces: 2, minValue: '0.01' }),
  maybe: new f.NullBooleanField(),
  day: new f.DateField({ validators: [(day) => day.dayOfWeek] }),
  time: new f.TimeField(),
  length: new f.DurationField({ default: 60 }),
  size: new f.EnumField({ enum: { Small: 's', Large: 'l' } }),
  choice: new f.ChoiceField({ choices: ['a', [1, 'One'], ['More', [['c', 'C'], 'd']]] }),
  dynamic: new f.ChoiceField({ choices: (extras: { tags: string[] }) => extras.tags }),
  several: new f.MultipleChoiceField({ choices: ['a', 'b'], required: false }),
  typed: new f.TypedChoiceField({ choices: [1, 2], coerce: Number, required: false, emptyValue: null }),
  typedList: new f.TypedMultipleChoiceField({ choices: [1, 2], coerce: (text) => text.length }),
  combo: new f.ComboField({ fields: [new f.CharField(), new f.IntegerField()] }),
  joined: new f.MultiValueField({
    fields: [new f.CharField(), new f.CharField()],
    compress: (parts: string[]) => parts.join(''),
  }),
  split: new f.SplitDateTimeField(),
  payment: new f.UnionField({ discriminator: 'kind', forms: { card: Card, bank: Bank } }),
  point: new f.SchemaField({ schema: v.pipe(v.string(), v.transform(Number)) }),
  emoji: new f.CharField({
    validators: [v.emoji(), f.validateSlug, new f.MinLengthValidator(2), new f.RegexValidator(/a/)],
  }),
  file: new f.FileField({
    mime: ['image/*'],
    validators: [new f.FileExtensionValidator(['png']), (file) => file.size],
  }),
  artist: new f.ModelChoiceField({ queryset: artists, toFieldName: 'name' }),
  guests: new f.ModelMultipleChoiceField({ queryset: async (keys) => artists.filter((row) => keys.includes(row.id)) }),
  tags: new f.FieldList({ field: new f.SlugField(), convert: (tags) => new Set(tags) }),
  code: new f.RegexField({ regex: /^a/, required: false }),
}) {}
expectType<f.Output<typeof All>>().toBe<{
  big: bigint;
  price: string;
  maybe: boolean | null;
  day: Temporal.PlainDate;
  time: Temporal.PlainTime;
  length: Temporal.Duration;
  size: 's' | 'l';
  choice: 'a' | '1' | 'c' | 'd';
  dynamic: string;
  several?: ('a' | 'b')[];
  typed?: number | null;
  typedList: number[];
  combo: number;
  joined: string;
  split: Date;
  payment: { kind: 'card'; number: string } | { kind: 'bank'; iban: string };
  point: number;
  emoji: string;
  file: File;
  artist: { id: number; name: string };
  guests: { id: number; name: string }[];
  tags: Set<string>;
  code?: string;
}>();
expectType<f.Input<typeof All>['point']>().toBe<string>();
expectType<f.Input<typeof All>['day']>().toBe<string>();
expectType(new f.IntegerField({ required: false }).clean('1')).toBe<number | null>();
export const colour: Colour = new f.EnumField({ enum: Colour }).clean(0);
// @ts-expect-error: it may be either member
export const red: Colour.Red = new f.EnumField({ enum: Colour }).clean(0);
// @ts-expect-error: the rows have no such column
new f.ModelChoiceField({ queryset: artists, toFieldName: 'title' });
// @ts-expect-error: a validator of text on a number
new f.IntegerField({ validators: [f.validateEmail] });

// Custom fields
class PointField extends f.Field {
  toValue(value: unknown): { x: number } {
    return { x: Number(value) };
  }
}
class HexField<const O extends f.FieldOptions<number> = Record<never, never>> extends f.Field<number, O, string> {
  async toValue(value: unknown) {
    return Number.parseInt(String(value), 16);
  }
  validate(value: number) {
    if (value > 255) throw new f.ValidationError('Too large.');
  }
}
class UpperField extends f.CharField {
  toValue(value: unknown): string {
    return super.toValue(value).toUpperCase();
  }
}
class PhoneField extends f.MultiValueField<string> {
  constructor() {
    super({ fields: [new f.CharField(), new f.CharField()] });
  }
  compress(parts: string[]) {
    return parts.join('-');
  }
}
class Custom extends f.Form.define({
  point: new PointField({ label: 'Point' }),
  hex: new HexField({ required: false }),
  upper: new UpperField({ maxLength: 3 }),
  phone: new PhoneField(),
}) {}
expectType<f.Output<typeof Custom>>().toBe<{
  point: { x: number };
  hex?: number | null;
  upper: string;
  phone: string;
}>();
expectType<f.Input<typeof Custom>['hex']>().toBe<string | undefined>();

// Any field is a Field
export const fields: f.Field[] = [
  new f.CharField({ maxLength: 1 }),
  new f.IntegerField({ required: false }),
  new HexField(),
  All.fields.tags,
];
f.configure({ populationStrategies: new Map([[f.FileField, new f.BaseStrategy()]]) });

// An enum is checked, whether its type is inferred or given
// @ts-expect-error: an object is no member
new f.EnumField({ enum: ['a', {}] });
export class SizeField extends f.EnumField<readonly ['s', 'l']> {
  constructor() {
    // @ts-expect-error: other members
    super({ enum: ['s', 'm'] });
  }
}

// An override of a built-in field may be asynchronous, and may ask for the context
class Price<const O extends f.FieldOptions<string> = Record<never, never>> extends f.DecimalField<O> {
  async toValue(value: unknown, context: f.FieldContext) {
    await Promise.resolve();
    return super.toValue(value, context);
  }
}
class Count extends f.IntegerField {
  async clean(value: unknown, context?: f.FieldContext) {
    await Promise.resolve();
    return super.clean(value, context) + 1;
  }
}
class Level extends f.Field<number> {
  toValue(_value: unknown, context: f.FieldContext) {
    return context.locale.length;
  }
}
class Overridden extends f.Form.define({
  price: new Price({ required: false }),
  count: new Count(),
  level: new Level(),
}) {}
expectType<f.Output<typeof Overridden>>().toBe<{ price?: string | null; count: number; level: number }>();
expectType(new f.DecimalField().toValue('1')).toBe<string>();
expectType(new f.DecimalField().clean('1')).toBe<string>();
export class Mistyped extends f.DecimalField {
  // @ts-expect-error: a decimal is text, at once or later
  async toValue() {
    return 1;
  }
}
