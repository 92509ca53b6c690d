// The same requests for a form, and for the runtime's own parser followed by valibot. It runs on every runtime.
import { decode, encode } from '@msgpack/msgpack';
import { BooleanField, CharField, EmailField, EnumField, Form, FormFieldList, IntegerField } from 'fetch-api-forms';
import * as v from 'valibot';
import { integer, text } from './libraries/forms.ts';
import * as rule from './libraries/valibot.ts';
import type { Task } from './measure.ts';
import { guestsOf, MEALS } from './workloads.ts';

class Guest extends Form.define({
  name: text(100),
  age: integer(0, 130),
  meal: new EnumField({ enum: MEALS }),
  paid: new BooleanField(),
}) {}
class Booking extends Form.define({
  reference: text(40),
  email: new EmailField(),
  nights: integer(1, 365),
  guests: new FormFieldList({ form: Guest }),
}) {}
class Contact extends Form.define({
  name: text(100),
  email: new EmailField(),
  company: text(100),
  phone: text(30),
  subject: text(100),
  message: text(2000),
}) {}
class Row extends Guest.extend({ id: new IntegerField({ readOnly: true }), note: new CharField({ nullable: true }) }) {}

const guest = v.object({
  name: rule.text(100),
  age: rule.integer(0, 130),
  meal: v.picklist(MEALS),
  paid: v.boolean(),
});
const booking = v.object({
  reference: rule.text(40),
  email: rule.email,
  nights: rule.integer(1, 365),
  guests: rule.list(guest),
});
const contact = v.object({
  name: rule.text(100),
  email: rule.email,
  company: rule.text(100),
  phone: rule.text(30),
  subject: rule.text(100),
  message: rule.text(2000),
});
// A response is not trimmed or measured, so valibot gets the types alone.
const rows = v.array(
  v.object({
    name: v.string(),
    age: v.number(),
    meal: v.picklist(MEALS),
    paid: v.boolean(),
    id: v.number(),
    note: v.nullable(v.string()),
  }),
);

const bookingOf = (guests: number): object => ({
  reference: 'BK-2026-0042',
  email: 'bookings@example.com',
  nights: 3,
  guests: guestsOf(guests),
});
const message = {
  name: 'Test Account',
  email: 'test.account@example.com',
  company: 'Hinges & Latches Ltd',
  phone: '+44 20 7946 0000',
  subject: 'A room for two',
  message: 'Is a room with a view of the harbour free in June? We would like to stay for three nights.',
};
const stored = guestsOf(100).map((row, id) => ({ id, ...row, note: id % 4 ? null : 'Late', passwordHash: 'secret' }));

const BOUNDARY = '----WebKitFormBoundary7MA4YWxkTrZu0gW';
const parts = Object.entries(message).map(
  ([name, value]) => `--${BOUNDARY}\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`,
);

export type Sides = Record<'form' | 'valibot', Task>;

function sides(
  form: { createFromRequest(request: Request): Promise<{ cleanedData: unknown }> },
  schema: v.GenericSchema,
  type: string,
  content: string | Uint8Array,
  parse: (request: Request) => Promise<unknown>,
): Sides {
  const body = typeof content === 'string' ? new TextEncoder().encode(content) : new Uint8Array(content);
  const headers = { 'Content-Type': type, 'Content-Length': String(body.length) };
  const request = (): Request => new Request('http://localhost/', { method: 'POST', headers, body });
  return {
    form: async () => (await form.createFromRequest(request())).cleanedData,
    valibot: async () => v.parse(schema, await parse(request())),
  };
}

const json = (guests: number): Sides =>
  sides(Booking, booking, 'application/json', JSON.stringify(bookingOf(guests)), (request) => request.json());
const msgpack = (guests: number): Sides =>
  sides(Booking, booking, 'application/msgpack', encode(bookingOf(guests)), async (request) =>
    decode(await request.arrayBuffer()),
  );
const flat = (type: string, body: string): Sides =>
  sides(Contact, contact, type, body, async (request) => Object.fromEntries(await request.formData()));

export const requestCases: Record<string, Sides> = {
  'JSON 12': json(12),
  'JSON 2,000': json(2000),
  'MessagePack 12': msgpack(12),
  'MessagePack 2,000': msgpack(2000),
  'URL-encoded': flat('application/x-www-form-urlencoded', String(new URLSearchParams(message))),
  multipart: flat(`multipart/form-data; boundary=${BOUNDARY}`, `${parts.join('')}--${BOUNDARY}--\r\n`),
};

export const responseCase: Sides = {
  form: () => JSON.stringify(stored.map(Row.serialize)),
  valibot: () => JSON.stringify(v.parse(rows, stored)),
};
