import { CharField, Form } from 'fetch-api-forms';
import { apiForm } from 'fetch-api-forms/hono';
import { ImageField } from 'fetch-api-forms/image';
import { Hono } from 'hono';

const Upload = Form.define({ title: new CharField(), photo: new ImageField() });

export default new Hono()
  .post('/createFromRequest', async (c) => c.json((await Upload.createFromRequest(c.req.raw)).cleanedData.photo.size))
  .post('/apiForm', apiForm(Upload), (c) => c.json(c.req.valid('json').photo.size));
