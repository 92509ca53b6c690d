import { Hono } from 'hono';
import { apiForm, apiOperation, type Env } from './api.ts';
import { RecordingForm } from './forms.ts';
import { notFound } from './not-found.ts';

const anyFile = { description: 'The file.', content: { '*/*': { schema: { type: 'string', format: 'binary' } } } };

export const recordings = new Hono<Env>()
  .post(
    '/recordings',
    apiForm(RecordingForm),
    apiOperation({ operationId: 'createRecording', summary: 'Upload a recording', responses: { 201: RecordingForm } }),
    async (c) => c.var.respond(await c.var.form.save(), 201),
  )
  .patch(
    '/recordings/:id',
    apiForm(RecordingForm, { partial: true, instance: (c, extras) => RecordingForm.find(c.req.param(), { extras }) }),
    apiOperation({ operationId: 'changeRecording', summary: 'Change a recording', responses: { 200: RecordingForm } }),
    async (c) => c.var.respond(await c.var.form.save(), 200),
  )
  .get(
    '/audio/:name{[0-9a-f-]{36}}',
    apiOperation({
      operationId: 'downloadRecording',
      summary: 'Download a recording',
      responses: { 200: anyFile, 404: { description: 'There is no such file.' } },
    }),
    async (c) => {
      const file = await c.env.files.get(`audio/${c.req.param('name')}`);
      if (!file) return notFound(c);
      // The file may be a page, which must not run in this origin.
      return c.newResponse(file.body, 200, {
        'Content-Type': 'application/octet-stream',
        'Content-Disposition': 'attachment',
        'Content-Security-Policy': "sandbox; default-src 'none'",
        'X-Content-Type-Options': 'nosniff',
      });
    },
  );
