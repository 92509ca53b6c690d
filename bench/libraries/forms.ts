import {
  BooleanField,
  CharField,
  DateTimeField,
  DictionaryField,
  DurationField,
  EmailField,
  EnumField,
  FieldList,
  Form,
  FormField,
  FormFieldList,
  IntegerField,
  ValidationError,
} from 'fetch-api-forms';
import { fitsMedium, isReleased, type Library, MEALS, OTHER_KEYS, PLANS, UNITS, type Validate } from '../workloads.ts';

export const text = (maxLength: number, minLength = 1) => new CharField({ minLength, maxLength });
export const integer = (minValue: number, maxValue: number) => new IntegerField({ minValue, maxValue });

export function defineOrder() {
  class Line extends Form.define({
    sku: text(20),
    name: text(100),
    quantity: integer(1, 999),
    cents: integer(0, 1e9),
    gift: new BooleanField(),
    unit: new EnumField({ enum: UNITS }),
  }) {}
  return class Order extends Form.define({
    reference: text(40),
    email: new EmailField(),
    express: new BooleanField(),
    lines: new FormFieldList({ form: Line }),
  }) {};
}

export function forms(prepare: <F>(form: F) => F): Library {
  class SignUp extends Form.define({
    name: text(100),
    email: new EmailField(),
    password: text(100, 8),
    age: integer(13, 130),
    plan: new EnumField({ enum: PLANS }),
    newsletter: new BooleanField(),
  }) {}
  class Artist extends Form.define({
    name: text(100),
    genres: new FieldList({ field: text(30) }),
    members: integer(1, 99),
  }) {}
  class Song extends Form.define({ title: text(100), duration: new DurationField() }) {}
  class Album extends Form.define({
    title: text(100),
    year: integer(1900, 9999),
    type: new EnumField({ enum: ['cd', 'vinyl'] }),
    artist: new FormField({ form: Artist }),
    songs: new FormFieldList({ form: Song }),
    metadata: new DictionaryField({ valueField: new DateTimeField() }),
  }) {
    cleanYear(year: number): number {
      if (!isReleased(year)) throw new ValidationError('Not released yet.');
      return year;
    }
    override clean(): void {
      if (!fitsMedium(this.cleanedData)) throw new ValidationError('Too many songs.');
    }
  }
  class Guest extends Form.define({
    name: text(100),
    age: integer(0, 130),
    meal: new EnumField({ enum: MEALS }),
    paid: new BooleanField(),
  }) {}
  class Booking extends Form.define({
    reference: text(40),
    nights: integer(1, 365),
    guests: new FormFieldList({ form: Guest }),
  }) {}
  const run = (given: new (data: unknown) => Pick<Form<unknown>, 'isValid' | 'cleanedData' | 'errors'>): Validate => {
    const F = prepare(given);
    return (data) => {
      const form = new F(data);
      return form.isValid() ? form.cleanedData : form.errors;
    };
  };
  const others = OTHER_KEYS.map((key) =>
    run(class extends Form.define({ [key]: text(9), [key + key]: integer(0, 9) }) {}),
  );
  return { signUp: run(SignUp), order: run(defineOrder()), album: run(Album), booking: run(Booking), others };
}
