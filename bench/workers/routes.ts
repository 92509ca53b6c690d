import { vValidator } from '@hono/valibot-validator';
import { compile } from 'fetch-api-forms/compile';
import { apiForm } from 'fetch-api-forms/hono';
import { Hono } from 'hono';
import { defineOrder } from '../libraries/forms.ts';
import { order } from '../libraries/valibot.ts';

export default new Hono()
  .post('/json', async (c) => c.body(null, (await c.req.json()).lines ? 204 : 400))
  .post('/valibot', vValidator('json', order), (c) => c.body(null, 204))
  .post('/form', apiForm(defineOrder()), (c) => c.body(null, 204))
  .post('/compiled', apiForm(compile(defineOrder())), (c) => c.body(null, 204));
