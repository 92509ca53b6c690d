import * as v from 'valibot';
import { GeoJSONField } from '../../src/geojson/index.ts';
import { ImageField } from '../../src/image/index.ts';
import * as f from '../../src/index.ts';
import { RRuleField } from '../../src/rrule/index.ts';
import images from '../image/images.json' with { type: 'json' };

const Song = f.Form.define({ title: new f.CharField() }, { mapping: { _title: 'title' } });
const rows = [{ id: 1 }, { id: 2 }];
const sample = (Field, sent, own = {}) => ({ sent, make: (options = {}) => new Field({ ...own, ...options }) });

/** Every field, with a value that it accepts. */
export const samples = {
  CharField: sample(f.CharField, 'text', { minLength: 2, maxLength: 6 }),
  EmailField: sample(f.EmailField, 'a@example.com'),
  RegexField: sample(f.RegexField, 'ab', { regex: /^a/ }),
  SlugField: sample(f.SlugField, 'a-b'),
  URLField: sample(f.URLField, 'https://example.com/'),
  UUIDField: sample(f.UUIDField, '550e8400-e29b-41d4-a716-446655440000'),
  GenericIPAddressField: sample(f.GenericIPAddressField, '::1'),
  IPAddressField: sample(f.IPAddressField, '127.0.0.1'),
  IntegerField: sample(f.IntegerField, 4, { minValue: -10, maxValue: 10 }),
  FloatField: sample(f.FloatField, 1.5, { maxValue: 100 }),
  BigIntegerField: sample(f.BigIntegerField, '9007199254740993'),
  DecimalField: sample(f.DecimalField, '1.50', { maxDigits: 5, decimalPlaces: 2 }),
  BooleanField: sample(f.BooleanField, false),
  NullBooleanField: sample(f.NullBooleanField, true),
  DateField: sample(f.DateField, '2006-10-25'),
  TimeField: sample(f.TimeField, '14:30:00'),
  DateTimeField: sample(f.DateTimeField, '2006-10-25T14:30:00Z'),
  DurationField: sample(f.DurationField, 'PT3M29S'),
  ChoiceField: sample(f.ChoiceField, 'a', { choices: ['a', ['b', 'B'], 3] }),
  MultipleChoiceField: sample(f.MultipleChoiceField, ['a'], { choices: ['a', 'b'] }),
  TypedChoiceField: sample(f.TypedChoiceField, 1, { choices: [1, 2], coerce: Number }),
  TypedMultipleChoiceField: sample(f.TypedMultipleChoiceField, [1], { choices: [1, 2], coerce: Number }),
  EnumField: sample(f.EnumField, 'cd', { enum: ['cd', 'vinyl', 0] }),
  FilePathField: sample(f.FilePathField, 'a.txt', { list: () => ['a.txt'] }),
  AnyField: sample(f.AnyField, { a: 1 }),
  JSONField: sample(f.JSONField, { a: 1 }),
  ComboField: sample(f.ComboField, 'a@example.com', {
    fields: [new f.CharField({ maxLength: 20 }), new f.EmailField()],
  }),
  MultiValueField: sample(f.MultiValueField, ['a', 1], { fields: [new f.CharField(), new f.IntegerField()] }),
  SplitDateTimeField: sample(f.SplitDateTimeField, ['2006-10-25', '14:30:00']),
  FieldList: sample(f.FieldList, [1], { field: new f.IntegerField(), maxLength: 3 }),
  DictionaryField: sample(
    f.DictionaryField,
    { a: 1 },
    { valueField: new f.IntegerField(), keyField: new f.SlugField() },
  ),
  FormField: sample(f.FormField, { _title: 'a' }, { form: Song }),
  FormFieldList: sample(f.FormFieldList, [{ _title: 'a' }], { form: Song }),
  UnionField: sample(
    f.UnionField,
    { kind: 'song', _title: 'a' },
    { discriminator: 'kind', forms: { song: Song, none: f.Form.define({}) } },
  ),
  SchemaField: sample(f.SchemaField, { a: 1 }, { schema: v.object({ a: v.pipe(v.number(), v.finite()) }) }),
  FileField: sample(f.FileField, 'data:text/plain;base64,SGk='),
  ImageField: sample(ImageField, images['plain.gif']),
  RRuleField: sample(RRuleField, 'RRULE:FREQ=DAILY'),
  GeoJSONField: sample(GeoJSONField, { type: 'Point', coordinates: [1, 2] }),
  ModelChoiceField: sample(f.ModelChoiceField, 1, { queryset: rows }),
  ModelMultipleChoiceField: sample(f.ModelMultipleChoiceField, [1, 2], { queryset: () => rows }),
};
