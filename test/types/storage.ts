import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import * as f from 'fetch-api-forms';
import { ModelForm } from 'fetch-api-forms/drizzle';
import { apiForm } from 'fetch-api-forms/hono';
import { ImageField } from 'fetch-api-forms/image';
import { type FileStore, type StoredFile, StoredFileField } from 'fetch-api-forms/storage';
import { Hono } from 'hono';
import { hc } from 'hono/client';
import { expectType } from './helpers.ts';

const store = ({ files }: { files: FileStore }) => files;
const takes = sqliteTable('takes', {
  id: integer().primaryKey(),
  audio: text().notNull(),
  cover: text({ mode: 'json' }).$type<StoredFile>(),
});

export class Take extends ModelForm.define(takes, {
  fields: [],
  overrides: {
    audio: new StoredFileField({ store, maxLength: 1e8, url: (key) => `/${key}` }),
    cover: new StoredFileField({ store, field: new ImageField(), required: false }),
  },
}) {}
export const Raw = f.fieldForm(new StoredFileField({ store, maxLength: 1e8 }));

expectType(new Take().cleanedData.audio).toBe<StoredFile>();
expectType(new Take().cleanedData.cover).toBe<StoredFile | null | undefined>();
expectType(Take.serialize(await new Take().save())).toBe<{ audio: string; cover?: string | null }>();
// @ts-expect-error: maxLength is required
new StoredFileField({ store });
// @ts-expect-error: no such option
new StoredFileField({ store, maxLength: 1, prefx: 'a' });

export const app = new Hono()
  .post('/takes', apiForm(Take, { extras: () => ({ db: {} }) }), (c) => c.body(null, 204))
  .put('/raw', apiForm(Raw), (c) => c.text(c.req.valid('json').key));

declare const file: File;
const client = hc<typeof app>('/');
client.takes.$post({ form: { audio: file } });
client.takes.$post({ json: { audio: 'data:,a' } });
client.raw.$put({}, { init: { body: file } });
client.raw.$put({ json: 'data:,a' });
// @ts-expect-error: JSON has no files
client.takes.$post({ json: { audio: file } });
