import * as pg from 'drizzle-orm/pg-core';
import * as f from 'fetch-api-forms';
import { InlineFormSet, ModelForm } from 'fetch-api-forms/drizzle';
import { apiForm, apiOperation } from 'fetch-api-forms/hono';
import { Hono } from 'hono';
import { hc } from 'hono/client';
import { expectType } from './helpers.ts';

class Base extends f.Form.define({}, { verbatim: true }) {}
class Issue extends Base.extend({
  n: new f.IntegerField({ required: false }),
  m: new f.IntegerField({ required: false, nullable: true }),
  state: new f.ChoiceField({ choices: ['open'], required: false }),
  at: new f.DateTimeField({ inputFormats: ['%s'] }),
}) {
  cleanN(n: number): number {
    return n;
  }
}
type Data = { n?: number; m?: number | null; state?: 'open'; at: Date };
expectType<f.Output<typeof Issue>>().toBe<Data>();
expectType(new Issue({}).cleanedData.n).toBe<number | undefined>();
expectType<f.Input<typeof Issue>['at']>().toBe<string | number>();
expectType(Issue.serialize({ n: null, at: new Date() })).toBe<{
  n?: number;
  m?: number | null;
  state?: 'open';
  at: string;
}>();
apiForm(Issue);
const Lenient = Issue.extend({}, { verbatim: false });
expectType(new Lenient({}).cleanedData.n).toBe<number | null | undefined>();
const Direct = f.Form.define({ n: new f.IntegerField({ required: false }) }, { verbatim: true });
expectType(new Direct({}).cleanedData).toBe<{ n?: number }>();

const users = pg.pgTable('users', {
  id: pg.serial().primaryKey(),
  bio: pg.text(),
  age: pg.integer().notNull().default(0),
});
class User extends ModelForm.define(users, {
  fields: ['bio', 'age'],
  overrides: {
    pets: new InlineFormSet({ form: ModelForm.define(users, { fields: [], readOnly: ['id'] }), required: false }),
  },
  verbatim: true,
}) {}
declare const row: typeof users.$inferSelect;
expectType(User.serialize({ ...row, pets: [] })).toBe<{ bio?: string | null; age?: number; pets: { id: number }[] }>();
// @ts-expect-error: the rows have to be loaded
User.serialize(row);

// Any field as the body
class Card extends f.Form.define(
  { cardNo: new f.CharField(), pin: new f.CharField({ writeOnly: true }) },
  { keyCase: 'snake' },
) {}
class Payment extends f.fieldForm(new f.UnionField({ discriminator: 'payType', forms: { card: Card } })) {}
expectType<f.Input<typeof Payment>>().toBe<{ pay_type: 'card'; card_no: string; pin: string }>();
expectType(new Payment({}).cleanedData).toBe<{ payType: 'card'; cardNo: string; pin: string }>();
expectType<f.Serialized<typeof Payment>>().toBe<{ pay_type: 'card'; card_no: string }>();
const Count = f.fieldForm(new f.IntegerField({ required: false }), { verbatim: true });
expectType<f.Output<typeof Count>>().toBe<number | undefined>();
// @ts-expect-error: it has no keys to rename
f.fieldForm(new f.IntegerField(), { keyCase: 'snake' });
const app = new Hono().post('/', apiForm(Payment), apiOperation({ responses: { 200: Payment } }), (c) =>
  c.var.respond(c.req.valid('json'), 200),
);
await hc<typeof app>('/').index.$post({ json: { pay_type: 'card', card_no: '1', pin: '1' } });

// Names
class Blank extends f.Form.define({ _: new f.CharField() }, { keyCase: 'pascal' }) {
  helper(): void {}
}
apiForm(Blank);
expectType<f.Input<typeof Blank>>().toBe<{ _: string }>();
const Mapped = f.Form.define({ title: new f.CharField() }, { mapping: { full_name: 'title' }, keyCase: 'snake' });
const Freed = Mapped.extend({ title: null, fullName: new f.CharField() });
expectType<f.Input<typeof Freed>>().toBe<{ full_name: string }>();
