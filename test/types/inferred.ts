// What a program may export with no annotation. package.test.ts has the compiler write declarations for this folder.
import * as f from 'fetch-api-forms';
import { GeoJSONField } from 'fetch-api-forms/geojson';
import { ImageField } from 'fetch-api-forms/image';
import { toJsonSchema } from 'fetch-api-forms/openapi';
import { expectType } from './helpers.ts';

class Place extends f.Form.define({
  photo: new ImageField(),
  outline: new GeoJSONField(),
  parts: new GeoJSONField({ types: ['Feature', 'FeatureCollection', 'GeometryCollection'] }),
  path: new f.FilePathField({ list: () => [] }),
  language: new f.CharField({ default: (context) => context.locale }),
}) {}
const form = new Place({});
const parts = {
  ...form.cleanedData,
  pixels: form.cleanedData.photo.image.decode(),
  format: form.cleanedData.photo.image.format,
  errorPath: form.errors[0]?.path,
  problem: form.problem,
  settings: { ...form.settings },
  standard: Place['~standard'],
  schema: toJsonSchema(Place),
};
expectType(parts.errorPath).toBe<(string | number)[]>();

class Trimmed<const Options = Record<never, never>> extends f.CharField<Options> {
  clean(value: unknown) {
    return super.clean(String(value).trim());
  }
}
expectType(new Trimmed({ nullable: true }).clean(' a ')).toBe<string | null>();

function cleanChoice<const Choices extends readonly string[]>(choices: Choices, value: unknown) {
  return new f.ChoiceField({ choices }).clean(value);
}
expectType(cleanChoice(['a', 'b'], 'a')).toBe<'a' | 'b'>();

function listed<Fields extends Record<string, f.Field>, F extends f.FormOf>(fields: Fields, form: F) {
  const Item = f.Form.define(fields, { keyCase: 'snake' });
  const Page = f.Form.define({ draft: new f.FormField({ form, partial: true }) }, { envelope: 'page' });
  return { Item, Page, Items: f.formSet(Place), write: Place.serialize };
}
expectType<f.Input<ReturnType<typeof listed<{ aB: f.CharField }, typeof Place>>['Item']>>().toBe<{ a_b: string }>();
