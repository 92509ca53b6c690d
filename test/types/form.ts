import {
  AnyField,
  BooleanField,
  CharField,
  DateTimeField,
  DictionaryField,
  EnumField,
  FieldList,
  Form,
  FormField,
  FormFieldList,
  type FormOf,
  type Input,
  IntegerField,
  type Output,
} from 'fetch-api-forms';
import { expectType } from './helpers.ts';

declare const request: Request;

// Optional, nullable and defaulted keys
class Keys extends Form.define({
  plain: new CharField(),
  limited: new CharField({ maxLength: 5 }),
  optional: new CharField({ required: false }),
  count: new IntegerField({ required: false }),
  nullable: new IntegerField({ nullable: true }),
  defaulted: new BooleanField({ default: false }),
  computed: new DateTimeField({ default: () => new Date() }),
  blank: new CharField({ required: false, emptyValue: null }),
  converted: new CharField({ convert: (text) => text.length, validators: [(text) => text.toUpperCase()] }),
  anything: new AnyField({ default: (context) => context.locale }),
}) {}
expectType<Output<typeof Keys>>().toBe<{
  plain: string;
  limited: string;
  optional?: string;
  count?: number | null;
  nullable: number | null;
  defaulted: boolean;
  computed: Date;
  blank?: string | null;
  converted: number;
  anything: unknown;
}>();
expectType<Input<typeof Keys>>().toBe<{
  plain: string;
  limited: string;
  optional?: string;
  count?: number;
  nullable: number | null;
  defaulted?: boolean;
  computed?: string;
  blank?: string;
  converted: string;
  anything?: unknown;
}>();
expectType(new Keys({}).cleanedData).toBe<Output<typeof Keys>>();

// Nested and mapped shapes
class Artist extends Form.define(
  { name: new CharField(), genres: new FieldList({ field: new CharField(), default: [] }) },
  { mapping: { _name: 'name' } },
) {}
class Album extends Form.define({
  year: new IntegerField(),
  has_award: new BooleanField(),
  type: new EnumField({ enum: ['cd', 'vinyl'] }),
  artist: new FormField({ form: Artist }),
  guests: new FormFieldList({ form: Artist, required: false }),
  patch: new FormField({ form: Artist, partial: true, nullable: true }),
  dates: new DictionaryField({ valueField: new DateTimeField() }),
}) {
  cleanYear(year: number): number {
    expectType(this.cleanedData.type).toBe<'cd' | 'vinyl'>();
    return year;
  }
  async cleanHasAward(value: boolean) {
    return value;
  }
  clean() {
    this.addError('year', 'No.');
  }
}
type ArtistData = { name: string; genres: string[] };
type ArtistPayload = { _name: string; genres?: string[] };
expectType<Output<typeof Album>>().toBe<{
  year: number;
  has_award: boolean;
  type: 'cd' | 'vinyl';
  artist: ArtistData;
  guests?: ArtistData[];
  patch: Partial<ArtistData> | null;
  dates: Record<string, Date>;
}>();
expectType<Input<typeof Album>['guests']>().toBe<ArtistPayload[] | undefined>();
expectType<Input<typeof Album>['dates']>().toBe<Record<string, string>>();
expectType(await Album.createFromRequest(request)).toBe<Album>();
expectType((await Album.createFromRequest(request, { partial: true })).cleanedData.year).toBe<number | undefined>();

// extend
class Reissue extends Album.extend({ label: new CharField() }) {
  cleanYear(year: number): number {
    return super.cleanYear(year) + this.cleanedData.label.length;
  }
}
expectType((await Reissue.createFromRequest(request)).cleanedData.label).toBe<string>();
class Named extends Artist.extend({ genres: null, age: new IntegerField() }, { mapping: { _age: 'age' } }) {
  cleanAge(age: number) {
    return age;
  }
  clean() {
    return this.cleanedData;
  }
}
expectType((await Named.createFromRequest(request)).cleanedData).toBe<{ name: string; age: number }>();
expectType<Input<typeof Named>>().toBe<{ _name: string; _age: number }>();

// Required extras
interface Extras {
  db: { name: string };
}
class Owned extends Form.define({ name: new CharField() }) {
  declare extras: Extras;
  cleanName(name: string) {
    return name + this.extras.db.name;
  }
}
await Owned.createFromRequest(request, { extras: { db: { name: 'main' } } });
// @ts-expect-error: no options
await Owned.createFromRequest(request);
// @ts-expect-error: no extras
await Owned.createFromRequest(request, { partial: true });
// @ts-expect-error: wrong extras
await Owned.createFromRequest(request, { extras: { db: 1 } });
// @ts-expect-error: a subclass needs them too
await Owned.extend({ name: null }).createFromRequest(request);

// Misspelt options
// @ts-expect-error: maxLength
new CharField({ maxLenght: 5 });
// @ts-expect-error: beside a right one
new CharField({ required: false, maxLenght: 5 });
// @ts-expect-error: required
new BooleanField({ nullable: true, requierd: false });
// @ts-expect-error: minLength
new FieldList({ field: new CharField(), minLenght: 1 });
// @ts-expect-error: partial
new FormField({ form: Artist, parital: true });
// @ts-expect-error: unknownKeys
Form.define({ a: new CharField() }, { strict: true, unknownKey: 'reject' });
// @ts-expect-error: there is no field b
Form.define({ a: new CharField() }, { mapping: { x: 'b' } });
// @ts-expect-error: a default of another type
new IntegerField({ default: 'one' });
// @ts-expect-error: not a member
new EnumField({ enum: ['cd'], default: 'tape' });

// Wrongly typed hooks
class WrongParameter extends Form.define({ release_year: new IntegerField() }) {
  cleanReleaseYear(year: string) {
    return year.length;
  }
}
// @ts-expect-error: the hook takes a string
await WrongParameter.createFromRequest(request);
class WrongResult extends Form.define({ year: new IntegerField() }) {
  cleanYear(year: number) {
    return String(year);
  }
}
// @ts-expect-error: the hook gives a string
await WrongResult.createFromRequest(request);
class ForgetsNull extends Form.define({ year: new IntegerField({ required: false }) }) {
  cleanYear(year: number) {
    return year;
  }
}
// @ts-expect-error: an optional integer may be null
await ForgetsNull.createFromRequest(request);
class TakesNull extends Form.define({ year: new IntegerField({ required: false }) }) {
  cleanYear(year: number | null) {
    return year;
  }
}
await TakesNull.createFromRequest(request);

// Recursion
interface Comment {
  text: string;
  replies?: Comment[];
}
class CommentForm extends Form.define({
  text: new CharField(),
  replies: new FormFieldList({ form: (): FormOf<Comment> => CommentForm, required: false }),
}) {}
expectType<Output<typeof CommentForm>['replies']>().toBe<Comment[] | undefined>();

// Any form is a Form
export const forms: Form<unknown, unknown>[] = [new Album({}), new Named({})];
export const untyped: Form = new Album({});
