import { sql } from 'drizzle-orm';
import { modelFormSet } from '../../src/drizzle/index.ts';
import { assert } from '../support/harness.ts';
import { refusalOf } from './runner.ts';
import { shopForms } from './shop-scenarios.ts';

/** What triggers and policies refuse, aloud or in silence. */
export function triggerScenarios(scenario, schema, dialect) {
  const { orders, items, orderLabels } = schema;
  const { Order } = shopForms(schema);
  const all = async (rows) => [await rows(orders), await rows(items), await rows(orderLabels)];
  const order = { items: [{ name: 'tea' }], labels: ['Rock'] };
  const pgTrigger = (event, body) => [
    `create or replace function refuse() returns trigger language plpgsql as $$ begin ${body}; end $$`,
    `create trigger refuse before ${event} for each row execute function refuse()`,
  ];

  scenario('a value that a trigger refuses is an error of the form', async ({ form, execute, rows }) => {
    await execute(
      ...{
        sqlite: ["create trigger refuse before insert on items begin select raise(abort, 'No tea'); end"],
        pg: pgTrigger('insert on items', "raise exception 'No tea' using errcode = '22023'"),
        mysql: [
          "create trigger refuse before insert on items for each row signal sqlstate '45001' set mysql_errno = 30001, message_text = 'No tea'",
        ],
      }[dialect],
    );
    assert.deepEqual(
      [await refusalOf(await form(Order, order)), await all(rows)],
      [['constraint@$body'], [[], [], []]],
    );
  });

  if (dialect === 'mysql') return;

  for (const table of ['items', 'order_labels']) {
    scenario(
      `a deletion from ${table} that a trigger passes over is an error`,
      async ({ form, save, execute, rows }) => {
        const instance = await save(Order, order);
        const before = await all(rows);
        await execute(
          ...(dialect === 'pg'
            ? pgTrigger(`delete on ${table}`, 'return null')
            : [`create trigger refuse before delete on ${table} begin select raise(ignore); end`]),
        );
        const data = { note: 'x', labels: [], items: [{ id: before[1][0].id, DELETE: true }] };
        const place = dialect === 'sqlite' ? '$body' : table === 'items' ? 'items.0.$body' : 'labels';
        assert.deepEqual(
          [await refusalOf(await form(Order, data, { instance })), await all(rows)],
          [[`constraint@${place}`], before],
        );
      },
    );
  }

  for (const event of [
    'insert on orders',
    'update on orders',
    'insert on items',
    'update on items',
    'insert on order_labels',
  ]) {
    scenario(`an ${event} that a trigger passes over saves nothing`, async ({ form, save, execute, rows }) => {
      const instance = await save(Order, order);
      const before = await all(rows);
      await execute(
        ...(dialect === 'pg'
          ? pgTrigger(event, 'return null')
          : [`create trigger refuse before ${event} begin select raise(ignore); end`]),
      );
      const data = { note: 'x', labels: ['new'], items: [{ id: before[1][0].id, name: 'rum' }, { name: 'gin' }] };
      const valid = await (event === 'insert on orders' ? form(Order, order) : form(Order, data, { instance }));
      assert.deepEqual([(await refusalOf(valid)).length, await all(rows)], [1, before]);
    });
  }

  if (dialect !== 'pg') return;

  scenario('what row-level security skips or refuses is an error', async ({ db, form, save, execute, rows }) => {
    const { id } = await save(Order, { note: 'locked' });
    const before = await all(rows);
    await execute(
      'do $$ begin create role clerk; exception when duplicate_object then null; end $$',
      'grant all on orders, items, labels, order_labels, customers to clerk',
      'alter table orders enable row level security',
      'create policy seen on orders for select using (true)',
      'create policy changed on orders for update using (true)',
      "create policy deleted on orders for delete using (note <> 'locked')",
      "create policy added on orders for insert with check (note <> 'secret')",
    );
    await db.transaction(async (within) => {
      await within.execute(sql`set local role clerk`);
      const extras = { db: within };
      const set = await form(modelFormSet(Order, { canDelete: true }), [{ note: 'a' }, { id, DELETE: true }], {
        extras,
      });
      assert.deepEqual([await refusalOf(set), set.deletedObjects], [['constraint@1.$body'], []]);
      assert.deepEqual(await refusalOf(await form(Order, { note: 'secret' }, { extras })), ['constraint@$body']);
    });
    assert.deepEqual(await all(rows), before);
  });
}
