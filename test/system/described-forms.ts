// The forms that the tests of JSON Schema and of OpenAPI describe.
import * as f from '../../src/index.ts';
import { samples } from '../support/samples.ts';

export class Song extends f.Form.define(
  { title: new f.CharField({ maxLength: 5 }), plays: new f.IntegerField({ default: 0 }) },
  { mapping: { name: 'title' } },
) {}
export class Tree extends f.Form.define({
  name: new f.CharField(),
  next: new f.FormField({ form: () => Tree, required: false, nullable: true, label: 'Next' }),
}) {}
export const Everything = f.Form.define(
  Object.fromEntries(
    Object.entries(samples).flatMap(([name, { make }]) => [
      [name, make()],
      [`${name}OrNull`, make({ nullable: true, label: name })],
    ]),
  ),
);
export const info = { title: 'Test', version: '1' };
