import { ModelForm, modelFormSet } from '../../src/drizzle/index.ts';
import { codes } from '../support/forms.ts';
import { assert } from '../support/harness.ts';
import { range, refusalOf } from './runner.ts';
import { kits } from './schema.ts';

/** Constraints that only the database can check. */
export function refusalScenarios(scenario, _schema, dialect) {
  const { core, table, id, text, int, idSql } = kits[dialect];
  const extra = table('extra', {
    id: id(),
    value: text(20),
    nick: text(20),
    email: text(30),
    workEmail: core.text('work_email'),
    active: int(),
  });
  const create = `create table extra (id ${idSql}, value varchar(20), nick varchar(20), email varchar(30), work_email text, active integer)`;
  const Person = ModelForm.define(extra, { fields: '__all__' });
  const People = modelFormSet(Person);
  const person = (more) => ({ value: 'v', email: 'e', active: 1, ...more });

  scenario(
    'an index that Drizzle does not know is blamed on its row and column',
    async ({ form, save, execute, rows }) => {
      const indexes =
        dialect === 'mysql' ? ['(nick)', '(work_email(30))'] : ['(nick) where active = 1', '(lower(work_email))'];
      await execute(create, ...indexes.map((index, n) => `create unique index idx${n} on extra ${index}`));
      await save(Person, person({ nick: 'ann', workEmail: 'ann@example.com' }));
      assert.deepEqual(await refusalOf(await form(Person, person({ nick: 'ann' }))), ['unique@nick']);
      assert.deepEqual(await refusalOf(await form(Person, person({ workEmail: 'ANN@example.com' }))), [
        'unique@workEmail',
      ]);
      const list = range(9).map((n) =>
        person({ nick: `n${n}`, workEmail: n === 6 ? 'N2@example.com' : `n${n}@example.com` }),
      );
      assert.deepEqual(
        [await refusalOf(await form(People, list)), (await rows(extra)).length],
        [['unique@6.workEmail'], 1],
      );
    },
  );

  scenario('a null that only the database forbids is required', async ({ form, execute }) => {
    await execute(create.replace('nick varchar(20)', 'nick varchar(20) not null'));
    assert.deepEqual(await refusalOf(await form(Person, person({ nick: null }))), ['required@nick']);
  });

  scenario(
    'a value that is too large for the database is an error at its field, or is stored',
    async ({ form, execute, rows }) => {
      await execute(create, ...(dialect === 'pg' ? ['create index on extra (work_email)'] : []));
      const noise = range(200)
        .map(() => crypto.randomUUID())
        .join();
      // Of the SQLites, only Cloudflare's has a limit that a request can reach.
      const limited = dialect !== 'sqlite' || globalThis.navigator?.userAgent === 'Cloudflare-Workers';
      for (const workEmail of dialect === 'pg'
        ? [noise.slice(0, 4000), noise + noise.toUpperCase()]
        : [noise.repeat(1500)]) {
        const set = await form(People, [person(), person({ workEmail })]);
        if (!limited) assert.equal((await set.save())[1].workEmail.length, workEmail.length);
        else
          assert.deepEqual(
            [set.isValid() ? await refusalOf(set) : codes(set), await rows(extra)],
            [['max_length@1.workEmail'], []],
          );
      }
    },
  );

  if (dialect !== 'pg') return;
  scenario('an exclusion constraint is an error at its field', async ({ form, save, execute }) => {
    await execute(
      create,
      'alter table extra add exclude using gist (int4range(active, active + 10) with &&) where (active is not null)',
    );
    await save(Person, person({ active: 1 }));
    assert.deepEqual(await refusalOf(await form(People, [person({ active: 5 }), person({ active: 50 })])), [
      'constraint@0.active',
    ]);
  });
}
