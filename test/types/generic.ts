// Forms that are built by a program's own functions and classes, and from fields whose types are not literal.
import * as f from 'fetch-api-forms';
import { apiForm } from 'fetch-api-forms/hono';
import { Hono } from 'hono';
import { expectType } from './helpers.ts';

declare const flag: boolean;
declare const options: f.CharOptions;

class Line extends f.Form.define({ sku: new f.CharField() }) {}

function wrapped<F extends f.Field>(value: F) {
  return f.Form.define({ value, version: new f.IntegerField() });
}
function paged<F extends f.FormOf>(form: F) {
  return f.Form.define({ items: new f.FormFieldList({ form }), first: new f.FormField({ form, required: false }) });
}
function defined<Fields extends Record<string, f.Field>>(fields: Fields) {
  return f.Form.define(fields);
}
function extended<Fields extends Record<string, f.Field>>(fields: Fields) {
  return Line.extend(fields);
}
function oneOf<const Members extends readonly string[]>(members: Members) {
  return new f.EnumField({ enum: members });
}
function text<Required extends boolean>(required: Required) {
  return new f.CharField({ required });
}
function whole<F extends f.Field>(field: F) {
  return f.fieldForm(field);
}
function exact<F extends f.Field>(value: F) {
  return f.Form.define({ value }, { verbatim: true });
}
function dataOf<F extends f.Field>(value: F) {
  return [new (exact(value))({}).cleanedData.value, new (whole(value))().cleanedData] as const;
}
const Whole = whole(oneOf(['a', 'b']));
expectType<f.Output<typeof Whole>>().toBe<'a' | 'b'>();
expectType(dataOf(new f.CharField())).toBe<readonly [string, string]>();
const Wrapped = wrapped(oneOf(['a', 'b']));
const Paged = paged(Line);
const Defined = defined({ note: text(false) });
const Extended = extended({ note: text(true) });
expectType<f.Output<typeof Wrapped>>().toBe<{ value: 'a' | 'b'; version: number }>();
expectType<f.Input<typeof Paged>>().toBe<{ items: { sku: string }[]; first?: { sku: string } }>();
expectType<f.Output<typeof Defined>>().toBe<{ note?: string }>();
expectType<f.Output<typeof Extended>>().toBe<{ sku: string; note: string }>();

// Options keep the types that they were written with
class Sized<const Options extends f.CharOptions = Record<string, never>> extends f.CharField<Options> {
  declare readonly size: Options['maxLength'];
}
const sized = new Sized({ maxLength: 3 });
expectType(sized.size).toBe<3>();
const plain: f.CharField = sized;
const misspelt = { maxLength: 1, minLenght: 1 };
// @ts-expect-error: minLength
new f.CharField(misspelt);

class Flags extends f.Form.define({
  mixed: new f.IntegerField({ required: false, nullable: true }),
  both: new f.IntegerField({ nullable: true, allowEmpty: true }),
  denied: new f.IntegerField({ required: true, nullable: false }),
  undecided: new f.CharField({ required: flag }),
  unwritten: new f.CharField(options),
  none: new Sized(),
  disabled: new f.CharField({ disabled: true }),
  filled: new f.CharField({ required: false, default: 'a' }),
  orOptional: flag ? new f.CharField({ required: false }) : new f.IntegerField(),
  orDefault: flag ? new f.CharField({ default: 'a' }) : new f.IntegerField(),
  ...(flag ? { sometimes: plain } : {}),
}) {}
expectType<f.Output<typeof Flags>>().toBe<{
  mixed?: number | null;
  both: number | null;
  denied: number;
  undecided?: string;
  unwritten: string;
  none: string;
  disabled: string;
  filled: string;
  orOptional?: string | number;
  orDefault: string | number;
  sometimes?: unknown;
}>();
expectType<f.Input<typeof Flags>>().toBe<{
  mixed?: number | null;
  both: number | null;
  denied: number;
  undecided?: string;
  unwritten: string;
  none: string;
  disabled?: string;
  filled?: string;
  orOptional?: string | number;
  orDefault: string | number;
  sometimes?: unknown;
}>();

// Keys that are known only when the program runs
declare const byName: Record<string, f.IntegerField>;
const Dynamic = f.Form.define(byName).extend({ total: new f.IntegerField() });
expectType(new Dynamic({}).cleanedData.total).toBe<number>();
expectType(new Dynamic({}).cleanedData.other).toBe<number>();

// A route whose data is not one object
declare const fields: { a: f.CharField } | { b: f.IntegerField };
declare const List: f.FormOf<number[], string[]>;
const app = new Hono()
  .post('/fields', apiForm(f.Form.define(fields)), (c) => {
    expectType(c.req.valid('json')).toBe<{ a: string } | { b: number }>();
    return c.body(null, 204);
  })
  .post('/forms', apiForm(flag ? Line : Defined), (c) => {
    expectType(c.req.valid('json')).toBe<{ sku: string } | { note?: string }>();
    return c.body(null, 204);
  })
  .post('/list', apiForm(List), (c) => {
    expectType(c.req.valid('json')).toBe<number[]>();
    return c.body(null, 204);
  });
export type App = typeof app;
