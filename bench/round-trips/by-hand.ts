// The same routes with Drizzle and zod, written with care: whatever can be asked together is.
import { and, count, eq, inArray, notInArray, sql } from 'drizzle-orm';
import type { DrizzleD1Database } from 'drizzle-orm/d1';
import { type Context, Hono } from 'hono';
import * as z from 'zod';
import { carriers, customers, lines, orders, orderTags, products, tags } from './tables.ts';

type Env = { Bindings: { db: DrizzleD1Database } };
type Order = typeof orders.$inferSelect;

const shop = 1;

const Body = z.object({
  reference: z.string().min(1),
  customerId: z.int(),
  carrierId: z.int(),
  tags: z.array(z.string().min(1)),
  lines: z.array(z.object({ id: z.int().optional(), productId: z.int(), quantity: z.int() })).max(500),
});

/** One parameter, as D1 allows only 100. */
const listOf = (values: unknown[]) => sql`(select value from json_each(${JSON.stringify(values)}))`;

function named(db: DrizzleD1Database, table: typeof customers | typeof carriers | typeof products, ids: number[]) {
  return db
    .select({ id: table.id, name: table.name })
    .from(table)
    .where(and(eq(table.shop, shop), inArray(table.id, listOf(ids))));
}

async function load(db: DrizzleD1Database, rows: Order[]): Promise<object[]> {
  const ids = listOf(rows.map(({ id }) => id));
  const [people, firms, items, links] = await Promise.all([
    named(
      db,
      customers,
      rows.map((row) => row.customerId),
    ),
    named(
      db,
      carriers,
      rows.map((row) => row.carrierId),
    ),
    db
      .select()
      .from(lines)
      .innerJoin(products, eq(products.id, lines.productId))
      .where(inArray(lines.orderId, ids))
      .orderBy(lines.id),
    db
      .select()
      .from(orderTags)
      .innerJoin(tags, eq(tags.id, orderTags.tagId))
      .where(inArray(orderTags.orderId, ids))
      .orderBy(tags.id),
  ]);
  return rows.map(({ shop: _, ...row }) => ({
    ...row,
    customer: people.find(({ id }) => id === row.customerId),
    carrier: firms.find(({ id }) => id === row.carrierId),
    tags: links.filter((link) => link.order_tags.orderId === row.id).map((link) => link.tags.name),
    lines: items.flatMap(({ lines: { orderId, ...line }, products: { id, name } }) =>
      orderId === row.id ? { ...line, product: { id, name } } : [],
    ),
  }));
}

async function save(c: Context<Env>, id?: number): Promise<Response> {
  const { db } = c.env;
  const parsed = Body.safeParse(await c.req.json());
  if (!parsed.success) return c.json(parsed.error.issues, 422);
  const { tags: names, lines: items, ...values } = parsed.data;
  const own = and(eq(orders.shop, shop), eq(orders.id, id ?? 0));
  const [customer, carrier, goods, [taken], [stored]] = await Promise.all([
    named(db, customers, [values.customerId]),
    named(db, carriers, [values.carrierId]),
    named(
      db,
      products,
      items.map((item) => item.productId),
    ),
    db
      .select()
      .from(orders)
      .where(and(eq(orders.shop, shop), eq(orders.reference, values.reference))),
    db.select().from(orders).where(own),
  ]);
  if (id && !stored) return c.notFound();
  const areKnown = items.every((item) => goods.some((product) => product.id === item.productId));
  if (!customer[0] || !carrier[0] || !areKnown || (taken && taken.id !== id)) return c.json({}, 422);
  const orderId = id ?? sql<number>`(select max(id) from orders)`;
  const chosen = sql`select id from tags where shop = ${shop} and name in ${listOf(names)}`;
  const [[row]] = await db.batch([
    id
      ? db.update(orders).set(values).where(own).returning()
      : db
          .insert(orders)
          .values({ ...values, shop })
          .returning(),
    ...items.map(({ id: line, ...item }) =>
      line
        ? db
            .update(lines)
            .set(item)
            .where(and(eq(lines.id, line), eq(lines.orderId, orderId)))
        : db.insert(lines).values({ ...item, orderId }),
    ),
    db
      .insert(tags)
      .values(names.map((name) => ({ shop, name })))
      .onConflictDoNothing(),
    db.delete(orderTags).where(and(eq(orderTags.orderId, orderId), notInArray(orderTags.tagId, sql`(${chosen})`))),
    db.insert(orderTags).select(sql`select ${orderId}, id from (${chosen}) where true`).onConflictDoNothing(),
  ]);
  return c.json((await load(db, [row as Order]))[0]);
}

export const byHand = new Hono<Env>()
  .get('/', async (c) => {
    const { db } = c.env;
    const [rows, [total]] = await Promise.all([
      db
        .select()
        .from(orders)
        .where(eq(orders.shop, shop))
        .orderBy(orders.id)
        .limit(Number(c.req.query('limit'))),
      db.select({ count: count() }).from(orders).where(eq(orders.shop, shop)),
    ]);
    return c.json({ results: await load(db, rows), next: null, ...total });
  })
  .post('/', (c) => save(c))
  .put('/:id', (c) => save(c, Number(c.req.param('id'))));
