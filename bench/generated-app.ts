// Hono apps of 200 routes, each with forms and with zod: one that validates bodies, and one of whole routes.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../scripts/environment.ts';

type Part = [head: string, route: (n: number) => string];

const BODIES: Record<'forms' | 'zod', Part> = {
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

const payload = (n: number): string =>
  `{ name${n}: '', email: '', age: null, kind: 'b', tags: [], lines: [{ sku${n}: '', count: 1 }] }`;

function bodyApp([head, declare]: Part): Part {
  return [
    head,
    (n) => `${declare(n)}
    const app${n} = new Hono().post('/${n}', check${n}, (c) => c.json({ sku: c.req.valid('json').lines[0]?.sku${n} }, 201));
    hc<typeof app${n}>('/')['${n}'].$post({ json: ${payload(n)} });`,
  ];
}

const ORDER = "{ ...c.req.valid('json'), id: c.req.valid('param').id }";

const callWholeRoute = (n: number): string => `
    const answer${n} = await hc<typeof app${n}>('/')['${n}'][':id'].$put({ param: { id: '1' }, json: ${payload(n)} });
    if (answer${n}.status === 200) (await answer${n}.json()).lines[0]?.sku${n}.trim();`;

const APPS = {
  forms: bodyApp(BODIES.forms),
  zod: bodyApp(BODIES.zod),
  'forms-routes': [
    `${BODIES.forms[0]}\nimport { apiOperation } from 'fetch-api-forms/hono';`,
    (n) => `${BODIES.forms[1](n).replace(`name${n}:`, 'id: new f.IntegerField({ readOnly: true }), $&')}
    class Key${n} extends f.Form.define({ id: new f.IntegerField() }) {}
    const app${n} = new Hono().put('/${n}/:id', validate(Key${n}, { source: 'param' }), check${n},
      apiOperation({ responses: { 200: Order${n} } }), (c) => c.var.respond(${ORDER}, 200));${callWholeRoute(n)}`,
  ],
  'zod-routes': [
    BODIES.zod[0],
    (n) => `${BODIES.zod[1](n)}
    const Key${n} = z.object({ id: z.coerce.number().int() });
    const Stored${n} = Order${n}.extend({ id: z.int() });
    const app${n} = new Hono().put('/${n}/:id', validate('param', Key${n}), check${n},
      (c) => c.json(Stored${n}.parse(${ORDER}), 200));${callWholeRoute(n)}`,
  ],
} satisfies Record<string, Part>;

/** Writes one of the apps, and gives the path of its tsconfig. */
export function generateApp(name: keyof typeof APPS): string {
  const [head, route] = APPS[name];
  const folder = join(root, '.cache/bench');
  mkdirSync(folder, { recursive: true });
  const routes = Array.from({ length: 200 }, (_, n) => route(n));
  writeFileSync(
    join(folder, `${name}-app.ts`),
    [head, "import { Hono } from 'hono';\nimport { hc } from 'hono/client';", ...routes].join('\n'),
  );
  const config = { extends: '../../test/types/tsconfig.json', include: [`${name}-app.ts`] };
  writeFileSync(join(folder, `${name}.json`), JSON.stringify(config));
  return join(folder, `${name}.json`);
}
