// A Hono app with 200 forms, and the same app in zod.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../scripts/environment.ts';

const APPS: Record<'forms' | 'zod', [head: string, route: (n: number) => string]> = {
  forms: [
    "import * as f from 'fetch-api-forms';\nimport { apiForm as validate } from 'fetch-api-forms/hono';",
    (
      n,
    ) => `class Line${n} extends f.Form.define({ sku${n}: new f.CharField({ maxLength: ${n + 9} }), count: new f.IntegerField({ minValue: 1 }) }) {}
      class Order${n} extends f.Form.define({
        name${n}: new f.CharField({ maxLength: 100 }), email: new f.EmailField(), note: new f.CharField({ required: false }),
        age: new f.IntegerField({ nullable: true }), gift: new f.BooleanField({ default: false }), kind: new f.EnumField({ enum: ['a${n}', 'b'] }),
        tags: new f.FieldList({ field: new f.CharField() }), lines: new f.FormFieldList({ form: Line${n} }),
      }) {}
      const check${n} = validate(Order${n});`,
  ],
  zod: [
    "import { sValidator as validate } from '@hono/standard-validator';\nimport * as z from 'zod';",
    (n) => `const Line${n} = z.object({ sku${n}: z.string().max(${n + 9}), count: z.int().min(1) });
      const Order${n} = z.object({
        name${n}: z.string().max(100), email: z.email(), note: z.string().optional(),
        age: z.int().nullable(), gift: z.boolean().default(false), kind: z.enum(['a${n}', 'b']),
        tags: z.array(z.string()), lines: z.array(Line${n}),
      });
      const check${n} = validate('json', Order${n});`,
  ],
};

/** Writes one of the apps, and gives the path of its tsconfig. */
export function generateApp(name: keyof typeof APPS): string {
  const [head, route] = APPS[name];
  const folder = join(root, '.cache/bench');
  mkdirSync(folder, { recursive: true });
  const routes = Array.from(
    { length: 200 },
    (_, n) => `${route(n)}
    const app${n} = new Hono().post('/${n}', check${n}, (c) => c.json({ sku: c.req.valid('json').lines[0]?.sku${n} }, 201));
    hc<typeof app${n}>('/')['${n}'].$post({ json: { name${n}: '', email: '', age: null, kind: 'b', tags: [], lines: [{ sku${n}: '', count: 1 }] } });`,
  );
  writeFileSync(
    join(folder, `${name}-app.ts`),
    [head, "import { Hono } from 'hono';\nimport { hc } from 'hono/client';", ...routes].join('\n'),
  );
  const config = { extends: '../../test/types/tsconfig.json', include: [`${name}-app.ts`] };
  writeFileSync(join(folder, `${name}.json`), JSON.stringify(config));
  return join(folder, `${name}.json`);
}
