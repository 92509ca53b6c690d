// The types of empty values, defaults and tags. test/engine/typed-values.test.ts has the values themselves.
import * as f from 'fetch-api-forms';
import type { Temporal } from 'temporal-spec';
import * as v from 'valibot';
import { expectType } from './helpers.ts';

declare const text: string;
declare const texts: string[];
declare const numberOrNull: number | null;
declare const numberOrNone: number | undefined;
declare const rows: { id: number }[];
type EmptyObject = Record<string, never>;

const field = new f.CharField();
const choices = ['a', 'b'] as const;
const convert = (_value: unknown): number => 1;
class Notes extends f.Form.define({ note: new f.CharField({ required: false }) }) {}

// An empty value skips `convert`
class Skipping extends f.Form.define({
  list: new f.FieldList({ field, default: [], convert: (items) => new Set(items) }),
  widened: new f.FieldList({ field, default: texts, convert }),
  computed: new f.FieldList({ field, default: () => [], convert }),
  optional: new f.FieldList({ field, required: false, convert }),
  allowed: new f.FieldList({ field, allowEmpty: true, convert }),
  covered: new f.FieldList({ field, default: [], convert: (items) => items.map(Number) }),
  forms: new f.FormFieldList({ form: Notes, default: [], convert }),
  dictionary: new f.DictionaryField({ valueField: field, default: {}, convert }),
  choices: new f.MultipleChoiceField({ choices, default: [], convert }),
  typed: new f.TypedMultipleChoiceField({ choices, allowEmpty: true, convert }),
  rows: new f.ModelMultipleChoiceField({ queryset: rows, default: [], convert }),
  text: new f.CharField({ default: '', convert }),
  anyText: new f.CharField({ default: text, convert }),
  unsetText: new f.CharField({ default: '', emptyValue: undefined, convert }),
  nothing: new f.CharField({ default: null, convert }),
  any: new f.AnyField({ default: [], convert }),
  json: new f.JSONField({ allowEmpty: true, convert }),
  maybe: new f.NullBooleanField({ convert }),
  combo: new f.ComboField({ fields: [new f.FieldList({ field, convert })], allowEmpty: true }),
}) {}
expectType<f.Output<typeof Skipping>>().toBe<{
  list: Set<string> | [];
  widened: number | [];
  computed: number | [];
  optional?: number | [];
  allowed: number | [];
  covered: number[];
  forms: number | [];
  dictionary: number | EmptyObject;
  choices: number | [];
  typed: number | [];
  rows: number | [];
  text: number | '';
  anyText: number;
  unsetText: number | '';
  nothing: number | null;
  any: number | null | '' | [] | EmptyObject;
  json: number | null | '' | [] | EmptyObject;
  maybe: number | null;
  combo: number | [];
}>();

// A default that is not empty adds nothing
class Filled extends f.Form.define({
  text: new f.CharField({ default: 'a', convert }),
  computed: new f.CharField({ default: () => 'a' as const, convert }),
  list: new f.FieldList({ field, default: ['a'], convert }),
  dictionary: new f.DictionaryField({ valueField: field, default: { a: 'b' }, convert }),
  any: new f.AnyField({ default: 5, convert }),
  date: new f.DateTimeField({ default: () => new Date(), convert }),
  id: new f.UUIDField({ default: () => crypto.randomUUID(), convert }),
  form: new f.FormField({ form: Notes, default: {}, convert }),
  schema: new f.SchemaField({ schema: v.array(v.string()), default: [], convert }),
  member: new f.EnumField({ enum: ['', 'a'], default: '', convert }),
  untyped: new f.IntegerField({ default: () => JSON.parse('1') }),
}) {}
expectType<f.Output<typeof Filled>>().toBe<{ [Name in keyof f.Output<typeof Filled>]-?: number }>();

// A default that is empty, null or undefined
class Defaults extends f.Form.define({
  price: new f.DecimalField({ default: '' }),
  day: new f.DateField({ default: text }),
  text: new f.CharField({ default: '', emptyValue: null }),
  choice: new f.ChoiceField({ choices, default: (): 'a' | null => null }),
  several: new f.TypedMultipleChoiceField({ choices, default: [], emptyValue: null }),
  list: new f.FieldList({ field, default: [] }),
  value: new f.IntegerField({ default: numberOrNull }),
  computed: new f.IntegerField({ default: () => numberOrNull }),
  awaited: new f.IntegerField({ default: async (_context) => numberOrNull }),
  absent: new f.IntegerField({ default: () => numberOrNone }),
  absentLater: new f.IntegerField({ default: async () => numberOrNone }),
  unset: new f.IntegerField({ default: numberOrNone, required: false }),
  needed: new f.IntegerField({ default: numberOrNone }),
}) {}
expectType<f.Output<typeof Defaults>>().toBe<{
  price: string | null;
  day: Temporal.PlainDate;
  text: string | null;
  choice: 'a' | 'b' | null;
  several: ('a' | 'b')[] | null;
  list: string[];
  value: number | null;
  computed: number | null;
  awaited: number | null;
  absent?: number;
  absentLater?: number;
  unset?: number | null;
  needed: number;
}>();
expectType(Defaults.fields.absent.clean(undefined)).toBe<number | undefined>();

// A union's tag
class Plain extends f.Form.define({}) {}
class Counted extends f.Form.define({ kind: new f.IntegerField() }) {}
class Named extends f.Form.define({ kind: new f.CharField() }) {}
class Flagged extends f.Form.define({ kind: new f.BooleanField() }) {}
class Shouted extends f.Form.define({ kind: new f.CharField({ convert: (kind) => kind.toUpperCase() }) }) {}
function tagOf<Forms extends Record<string, f.FormOf | (() => f.FormOf)>>(forms: Forms) {
  return new f.UnionField<'kind', Forms>({ discriminator: 'kind', forms });
}
expectType(tagOf({ 1: Plain }).clean({}).kind).toBe<1 | '1'>();
expectType(tagOf({ '1': Plain, '02': Plain }).clean({}).kind).toBe<1 | '1' | '02'>();
expectType(tagOf({ 1: Counted, 2: Named, a: Named }).clean({}).kind).toBe<1 | '2' | 'a'>();
expectType(tagOf({ true: Flagged }).clean({}).kind).toBe<boolean>();
expectType(tagOf({ a: () => Shouted }).clean({}).kind).toBe<string>();

// These fields are still of their plain classes
export const maybe: f.NullBooleanField = new f.NullBooleanField({ label: 'Maybe' });
export const fields: f.Field[] = [...Object.values(Skipping.fields), ...Object.values(Defaults.fields)];
