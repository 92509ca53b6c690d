import { FormField } from 'fetch-api-forms';
import { InlineFormSet, listForm, ModelForm } from 'fetch-api-forms/drizzle';
import { defineApi } from 'fetch-api-forms/hono';
import { type Context, Hono } from 'hono';
import { carriers, customers, lines, orders, orderTags, products, tags } from './tables.ts';

type Env = { Bindings: { db: object } };

const shown = (table: typeof customers | typeof carriers | typeof products) =>
  new FormField({ form: ModelForm.define(table, { readOnly: ['id', 'name'] }), readOnly: true });

class LineForm extends ModelForm.define(lines, {
  fields: ['productId', 'quantity'],
  readOnly: ['id'],
  overrides: { product: shown(products) },
}) {}

export class OrderForm extends ModelForm.define(orders, {
  fields: ['reference', 'customerId', 'carrierId'],
  readOnly: ['id'],
  scope: ({ shop }: { shop: number }) => ({ shop }),
  manyToMany: { tags: { through: orderTags, to: tags, toFieldName: 'name', create: true } },
  overrides: {
    customer: shown(customers),
    carrier: shown(carriers),
    lines: new InlineFormSet({ form: LineForm, maxNum: 500 }),
  },
}) {}

export class OrderList extends listForm(OrderForm, { ordering: ['reference'], count: true }) {}

const { apiForm, apiOperation } = defineApi({ extras: (c: Context<Env>) => ({ db: c.env.db, shop: 1 }) });
const one = apiOperation({ responses: { 200: OrderForm } });

export const routesFor = (Order: typeof OrderForm) =>
  new Hono<Env>()
    .get(
      '/',
      apiForm(OrderList, { source: 'query' }),
      apiOperation({ responses: { 200: OrderList.Page } }),
      async (c) => c.var.respond(await c.var.form.page(), 200),
    )
    .post('/', apiForm(Order), one, async (c) => c.var.respond(await c.var.form.save({ load: true }), 200))
    .put('/:id', apiForm(Order, { instance: (c, extras) => Order.find(c.req.param(), { extras }) }), one, async (c) =>
      c.var.respond(await c.var.form.save({ load: true }), 200),
    );

export const withForms = routesFor(OrderForm);
