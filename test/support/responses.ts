import { Hono } from 'hono';
import { apiOperation } from '../../src/hono/index.ts';
import { Form } from '../../src/index.ts';
import { toOpenApi } from '../../src/openapi/index.ts';

export const info = { title: 'Test', version: '1' };
export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });

/** What a response has for one field's value. */
export const written = (field, value, meta = {}) => Form.define({ v: field }, meta).serialize({ v: value }).v;

/** The schema of a form's response. */
export function responseSchema(F) {
  const { paths, components } = toOpenApi(new Hono().get('/', apiOperation({ responses: { 200: F } })), { info });
  return components.schemas[paths['/'].get.responses[200].content['application/json'].schema.$ref.split('/')[3]];
}

export const writtenSchema = (field) => responseSchema(Form.define({ v: field })).properties.v;
