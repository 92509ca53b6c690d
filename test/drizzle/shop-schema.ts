import { kits } from './schema.ts';

/** Tables as applications have them: custom ids, no foreign keys, `$onUpdate`, and keys that are declared for the table. */
export function shopSchemaFor(dialect) {
  const { core, table, text, int, idSql } = kits[dialect];
  const collation = { sqlite: 'collate nocase', pg: 'collate "C"', mysql: 'collate utf8mb4_general_ci' }[dialect];
  const plain = (sqlType) => core.customType({ dataType: () => sqlType });
  const code = plain(`varchar(48) ${collation}`);
  const uuidSql = dialect === 'mysql' ? 'char(36)' : 'uuid';
  const uuid = plain(uuidSql);
  const price = plain('numeric(10, 2)');
  /** Stored as `7`, and known to the program as `"n7"`. */
  const tagged = core.customType({
    dataType: () => 'integer',
    toDriver: (text) => Number(text.slice(1)),
    fromDriver: (number) => `n${number}`,
  });
  const instant = (name) =>
    dialect === 'sqlite'
      ? core.integer(name, { mode: 'timestamp_ms' })
      : dialect === 'pg'
        ? core.timestamp(name, { withTimezone: true })
        : core.datetime(name, { fsp: 6 });
  const instantSql = { sqlite: 'integer', pg: 'timestamptz', mysql: 'datetime(6)' }[dialect];
  let ticks = 0;
  const updatedAt = () =>
    instant('updated_at')
      .notNull()
      .$onUpdate(() => new Date(Date.UTC(2030, 0, 1) + ++ticks * 1000));
  const key = (t) => [core.primaryKey({ columns: [t.id] })];
  const made = (prefix) => () => `${prefix}_${crypto.randomUUID()}`;

  const customers = table('customers', { id: uuid().notNull(), shop: code().notNull(), name: text(20) }, key);
  const orders = table(
    'orders',
    {
      id: code().notNull().$defaultFn(made('ord')),
      shop: code().notNull(),
      customerId: uuid('customer_id'),
      note: text(20),
      total: price(),
      createdAt: instant('created_at'),
      updatedAt: updatedAt(),
    },
    key,
  );
  const items = table(
    'items',
    {
      id: code().notNull().$defaultFn(made('itm')),
      orderId: code('order_id').notNull(),
      name: text(20).notNull(),
      updatedAt: updatedAt(),
    },
    key,
  );
  const labels = table(
    'labels',
    { id: code().notNull().$defaultFn(made('lbl')), shop: code().notNull(), name: plain('varchar(20)')().notNull() },
    (t) => [...key(t), core.unique().on(t.shop, t.name)],
  );
  const orderLabels = table(
    'order_labels',
    { orderId: code('order_id').notNull(), labelId: code('label_id').notNull() },
    (t) => [core.primaryKey({ columns: [t.orderId, t.labelId] })],
  );
  const parcels = table('parcels', { id: tagged().primaryKey(), orderId: code('order_id'), size: tagged(), n: int() });

  const codeSql = `varchar(48) ${collation}`;
  // Each of these holds texts equal that differ in letter case.
  const caseless = { sqlite: 'varchar(20) collate nocase', pg: 'citext', mysql: `varchar(20) ${collation}` }[dialect];
  const names = ['extra', 'parcels', 'order_labels', 'labels', 'items', 'orders', 'customers'];
  const statements = [
    ...(dialect === 'pg' ? ['create extension if not exists citext'] : []),
    ...names.map((name) => `drop table if exists ${name}`),
    `create table customers (id ${uuidSql} primary key, shop ${codeSql} not null, name varchar(20))`,
    `create table orders (id ${codeSql} primary key, shop ${codeSql} not null, customer_id ${uuidSql}, note varchar(20), total numeric(10, 2), created_at ${instantSql}, updated_at ${instantSql} not null)`,
    `create table items (id ${codeSql} primary key, order_id ${codeSql} not null, name varchar(20) not null, updated_at ${instantSql} not null)`,
    `create table labels (id ${codeSql} primary key, shop ${codeSql} not null, name ${caseless} not null, unique (shop, name))`,
    `create table order_labels (order_id ${codeSql} not null, label_id ${codeSql} not null, primary key (order_id, label_id))`,
    `create table parcels (id integer primary key, order_id ${codeSql}, size integer, n integer)`,
    `insert into customers values ('${ANN}', 'a', 'Ann'), ('${BOB}', 'b', 'Bob')`,
    "insert into labels values ('l1', 'a', 'Rock'), ('l2', 'b', 'Jazz')",
  ];
  const scope = ({ shop = 'a' }) => ({ shop });
  return { customers, orders, items, labels, orderLabels, parcels, statements, scope, instant, instantSql, idSql };
}

export const ANN = '00000000-0000-4000-8000-000000000001';
export const BOB = '00000000-0000-4000-8000-000000000002';
