import { integer, primaryKey, sqliteTable, text, unique } from 'drizzle-orm/sqlite-core';

const inShop = () => ({ id: integer().primaryKey(), shop: integer().notNull() });
const named = () => ({ ...inShop(), name: text().notNull() });

export const customers = sqliteTable('customers', named());
export const carriers = sqliteTable('carriers', named());
export const products = sqliteTable('products', named());
export const tags = sqliteTable('tags', named(), (t) => [unique().on(t.shop, t.name)]);

export const orders = sqliteTable(
  'orders',
  {
    ...inShop(),
    reference: text().notNull(),
    customerId: integer()
      .notNull()
      .references(() => customers.id),
    carrierId: integer()
      .notNull()
      .references(() => carriers.id),
  },
  (t) => [unique().on(t.shop, t.reference)],
);

export const lines = sqliteTable('lines', {
  id: integer().primaryKey(),
  orderId: integer()
    .notNull()
    .references(() => orders.id),
  productId: integer()
    .notNull()
    .references(() => products.id),
  quantity: integer().notNull(),
});

export const orderTags = sqliteTable(
  'order_tags',
  {
    orderId: integer()
      .notNull()
      .references(() => orders.id),
    tagId: integer()
      .notNull()
      .references(() => tags.id),
  },
  (t) => [primaryKey({ columns: [t.orderId, t.tagId] })],
);

const NAMED = 'id integer primary key, shop integer not null, name text not null';

/** Makes the tables anew. */
export const STATEMENTS: string[] = [
  ...['order_tags', 'lines', 'orders', 'tags', 'products', 'carriers', 'customers'].map(
    (name) => `drop table if exists ${name}`,
  ),
  ...['customers', 'carriers', 'products'].flatMap((name) => [
    `create table ${name} (${NAMED})`,
    `insert into ${name} (shop, name) values (1, 'a'), (1, 'b'), (1, 'c')`,
  ]),
  `create table tags (${NAMED}, unique (shop, name))`,
  'create table orders (id integer primary key, shop integer not null, reference text not null, customerId integer not null, carrierId integer not null, unique (shop, reference))',
  'create table lines (id integer primary key, orderId integer not null, productId integer not null, quantity integer not null)',
  'create index lines_order on lines (orderId)',
  'create table order_tags (orderId integer not null, tagId integer not null, primary key (orderId, tagId))',
];
