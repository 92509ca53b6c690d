import { CharField, DateTimeField, FieldList, Form, IntegerField, type Problem } from 'fetch-api-forms';
import { apiForm } from 'fetch-api-forms/hono';
import { Hono } from 'hono';
import { hc, type InferRequestType } from 'hono/client';
import { expectType } from './helpers.ts';

class Album extends Form.define(
  { title: new CharField(), at: new DateTimeField() },
  { mapping: { _title: 'title' } },
) {}
class Search extends Form.define({
  page: new IntegerField({ default: 1 }),
  tags: new FieldList({ field: new CharField() }),
}) {}
class Owned extends Form.define({ name: new CharField() }) {
  declare extras: { user: string };
}
class WrongHook extends Form.define({ year: new IntegerField() }) {
  cleanYear(year: string) {
    return year;
  }
}

const app = new Hono<{ Bindings: { USER: string } }>()
  .post('/albums', apiForm(Album), (c) => {
    expectType(c.req.valid('json')).toBe<{ title: string; at: Date }>();
    expectType(c.var.form).toBe<Album>();
    return c.json({ id: 1 }, 201);
  })
  .patch('/albums/:id', apiForm(Album, { partial: true }), (c) => {
    expectType(c.req.valid('json').title).toBe<string | undefined>();
    expectType(c.env.USER).toBe<string>();
    return c.json({ id: c.req.param('id') }, 200);
  })
  .get('/albums', apiForm(Search, { source: 'query' }), (c) => c.json(c.req.valid('query').page + 1, 200))
  .post('/owned', apiForm(Owned, { extras: (c) => ({ user: c.env.USER }) }), (c) => c.text(c.var.form.extras.user))
  .post('/own', apiForm(Album, { onError: (form, c) => c.json({ count: form.errors.length }, 409) }), (c) =>
    c.json({}, 200),
  );

// @ts-expect-error: the extras are required
apiForm(Owned);
// @ts-expect-error: wrong extras
apiForm(Owned, { extras: () => ({ user: 1 }) });
// @ts-expect-error: the hook takes a string
apiForm(WrongHook);
// @ts-expect-error: partial
apiForm(Album, { parital: true });

const client = hc<typeof app>('/');
expectType<InferRequestType<typeof client.albums.$post>['json']>().toBe<{ _title: string; at: string }>();
await client.albums.$get({ query: { page: '2', tags: ['a'] } });
// @ts-expect-error: the payload has the mapped key
await client.albums.$post({ json: { title: 'Low Tide', at: '2020-01-01' } });

const response = await client.albums.$post({ json: { _title: 'Low Tide', at: '2020-01-01' } });
expectType(response.status).toBe<201 | 400 | 413 | 415 | 422>();
if (response.status === 422) expectType(await response.json()).toBe<Problem>();
if (response.status === 201) expectType(await response.json()).toBe<{ id: number }>();
const own = await client.own.$post({ json: { _title: 'Low Tide', at: '2020-01-01' } });
expectType(own.status).toBe<200 | 409>();
