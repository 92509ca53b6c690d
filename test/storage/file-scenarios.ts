// Each injects a failure at one step, and then compares the bucket with the table.
import { sql } from 'drizzle-orm';
import { Hono } from 'hono';
import { InlineFormSet, ModelForm, modelFormSet } from '../../src/drizzle/index.ts';
import { apiForm } from '../../src/hono/index.ts';
import {
  CharField,
  FieldList,
  FileExtensionValidator,
  FileField,
  Form,
  FormField,
  fieldForm,
  MultiValueField,
  ValidationError,
} from '../../src/index.ts';
import { StoredFileField } from '../../src/storage/index.ts';
import { scenarioRunner } from '../drizzle/runner.ts';
import { kits } from '../drizzle/schema.ts';
import { codes, json, noise, post, sameBytes } from '../support/forms.ts';
import { assert, errorOf } from '../support/harness.ts';
import { LARGE, leavingAfter, multipart, multipartBytes } from './bodies.ts';
import { memoryBucket } from './buckets.ts';

const SMALL = noise(100);
const URI = 'data:audio/ogg;name=b.ogg;base64,AQID';

/** The launcher's `openBucket` gives the bucket. Without one, it is in memory. */
export function fileScenarios(test, name, dialect, open) {
  const { core, table, id, text, int, idSql } = kits[dialect];
  const jsonColumn = () =>
    dialect === 'sqlite' ? core.text({ mode: 'json' }) : dialect === 'pg' ? core.jsonb() : core.json();
  const takes = table('takes', {
    id: id(),
    parent: int(),
    title: text(20).unique(),
    audio: text(80),
    cover: jsonColumn(),
    stems: jsonColumn(),
  });
  const jsonSql = { sqlite: 'text', pg: 'jsonb', mysql: 'json' }[dialect];
  const statements = [
    'drop table if exists takes',
    `create table takes (id ${idSql}, parent integer, title varchar(20) unique check (title <> 'boom'), audio varchar(80), cover ${jsonSql}, stems ${jsonSql})`,
  ];
  const common = { store: ({ store }) => store, required: false, url: (key) => `/files/${key}` };
  const streamed = { ...common, maxLength: 12e6, mime: 'audio/*', prefix: 'a b/' };
  const Part = ModelForm.define(takes, {
    fields: ['title'],
    readOnly: ['id'],
    references: { parent: takes.id },
    overrides: {
      audio: new StoredFileField(streamed),
      cover: new StoredFileField({ ...common, field: new FileField() }),
      stems: new FieldList({ field: new StoredFileField(streamed), required: false }),
    },
  });
  const Take = Part.extend({ parts: new InlineFormSet({ form: Part, required: false }) });
  const upload = (title, ...more) => multipart([['audio', LARGE], ['title', title], ['cover', SMALL], ...more]);

  const run = scenarioRunner(test, name, dialect, open, statements);
  const scenario = (title, body) =>
    run(`files: ${title}`, async (tools) => {
      const { db, env } = tools;
      const bucket = await (env.openBucket?.() ?? memoryBucket());
      const extras = { db, store: bucket.store };
      const read = (request, options = {}, F = Take) =>
        F.createFromRequest(request, { ...options, extras: { ...extras, ...options.extras } });
      const named = async () =>
        (await tools.rows(takes)).flatMap(({ audio, cover, stems }) =>
          [audio, cover?.key, ...(stems ?? []).map(({ key }) => key)].filter(Boolean),
        );
      /** Every named file is there, and so many more. */
      const expectFiles = async (count, unowned = 0) => {
        const [stored, owned] = [await bucket.keys(), await named()];
        assert.includeMembers(stored, owned);
        assert.deepEqual([owned.length, stored.length], [count, count + unowned]);
      };
      const create = async (...args) => (await read(upload(...args))).save();
      await body({ ...tools, bucket, extras, read, create, expectFiles });
    });

  scenario(
    'a save keeps its files, byte for byte, and a column has the key or all four values',
    async ({ create, bucket, expectFiles }) => {
      const huge = noise(11_000_000);
      const row = await create(
        'a',
        ['stems', huge],
        ['stems', SMALL],
        ['parts[0][audio]', LARGE],
        ['undeclared', LARGE],
      );
      assert.match(row.audio, /^a b\/[\da-f-]{36}$/);
      assert.deepEqual({ ...row.stems[0], key: 0 }, { key: 0, name: 'a.ogg', type: 'audio/ogg', size: huge.length });
      for (const [key, content] of [
        [row.audio, LARGE],
        [row.cover.key, SMALL],
        [row.stems[0].key, huge],
        [row.stems[1].key, SMALL],
      ])
        assert.isTrue(sameBytes(await bucket.read(key), content));
      assert.deepInclude(Take.serialize(row), { audio: `/files/${row.audio}`, cover: `/files/${row.cover.key}` });
      await expectFiles(5);
    },
  );

  scenario('a raw body is stored, with or without its length', async ({ read, bucket }) => {
    const Raw = fieldForm(new StoredFileField(streamed));
    for (const more of [{}, { 'Content-Length': LARGE.length }]) {
      const headers = { 'Content-Disposition': `attachment; filename*=utf-8''..%2F%C5%BE%22%0D%0A.ogg`, ...more };
      const { key, ...facts } = (await read(post(LARGE, 'audio/ogg', headers), {}, Raw)).cleanedData;
      assert.deepEqual(
        [facts, sameBytes(await bucket.read(key), LARGE)],
        [{ name: 'ž".ogg', type: 'audio/ogg', size: LARGE.length }, true],
      );
    }
    for (const [request, code] of [
      [post(LARGE, 'text/html'), 'invalid_mime'],
      [post(LARGE, 'audio/ogg', { 'Content-Length': 13e6 }), 'max_length'],
      [post(LARGE, 'audio/ogg', { 'Content-Length': 100_000 }), 'parse_error'],
      [post(LARGE, 'audio/ogg', { 'Content-Length': 300_000 }), 'parse_error'],
      [leavingAfter(LARGE, 150_000, 'audio/ogg'), 'parse_error'],
      [post('', 'audio/ogg'), 'empty'],
    ])
      assert.deepEqual(codes(await read(request, {}, Raw)), [`${code}@$body`]);
    assert.lengthOf(await bucket.keys(), 2);
  });

  scenario(
    'nothing stays of an invalid form, a body that breaks off, or a file past its limit',
    async ({ read, expectFiles }) => {
      const whole = multipartBytes([
        ['audio', LARGE],
        ['stems', noise(7_000_000)],
      ]);
      for (const [request, code] of [
        [upload('x'.repeat(21)), 'max_length@title'],
        [json({ title: 'x'.repeat(21), audio: URI, cover: URI }), 'max_length@title'],
        [upload('a', ['stems', LARGE, 'text/html']), 'invalid_mime@stems.0'],
        [upload('a', ['stems', noise(12_000_001)]), 'max_length@stems.0'],
        [upload('a', ['audio', LARGE]), 'invalid@audio'],
        [upload('a', ['title[x]', 'b']), 'parse_error@$body'],
        [leavingAfter(whole, 6_500_000), 'parse_error@$body'],
        [post(whole.subarray(0, -20), 'multipart/form-data; boundary=b'), 'parse_error@$body'],
      ])
        assert.deepEqual(codes(await read(request)), [code]);
      await expectFiles(0);
    },
  );

  scenario('nothing stays if a hook throws, or the store fails half way', async ({ read, extras, expectFiles }) => {
    class Throwing extends Take {
      clean() {
        throw new Error('A bug.');
      }
    }
    for (const start of [
      () => read(upload('a'), {}, Throwing),
      () => new Throwing({ audio: URI }, { extras }).validate(),
    ])
      assert.equal((await errorOf(start)).message, 'A bug.');
    for (const [failing, storesFirst] of [
      [1, false],
      [2, false],
      [2, true],
      [3, false],
      [4, true],
    ]) {
      let puts = 0;
      const put = async (key, content, facts) => {
        if (++puts !== failing) return extras.store.put(key, content, facts);
        await (storesFirst ? extras.store.put(key, content, facts) : content.getReader().read());
        throw new Error('The store is down.');
      };
      const request = upload('a', ['stems', LARGE], ['stems', SMALL]);
      assert.equal(
        (await errorOf(() => read(request, { extras: { store: { ...extras.store, put } } }))).message,
        'The store is down.',
      );
    }
    await expectFiles(0);
  });

  scenario('nothing stays of a save that is refused, or fails', async ({ read, create, expectFiles }) => {
    const [late, marked, wrong] = [await read(upload('a')), await read(upload('b')), await read(upload('c'))];
    await create('a');
    marked.addError('title', 'No.');
    for (const form of [late, marked, await read(upload('boom'))])
      assert.instanceOf(await errorOf(() => form.save()), ValidationError);
    assert.match(
      (await errorOf(() => wrong.save({ values: { parent: sql`no_such_column` } }))).message,
      /no_such_column/,
    );
    assert.match((await errorOf(() => wrong.save())).message, /files have been deleted/);
    await expectFiles(2);
  });

  async function saveAndLoseAnswer(db, form) {
    const method = db.batch && db.resultKind === 'async' ? 'batch' : 'transaction';
    const own = db[method];
    const lose = () => {
      throw new Error('The connection is lost.');
    };
    db[method] = (...args) => own.apply(db, args)?.then(lose) ?? lose();
    assert.match((await errorOf(() => form.save())).message, /lost/);
    db[method] = own;
  }

  scenario('a save whose answer is lost keeps its files', async ({ db, read, expectFiles }) => {
    await saveAndLoseAnswer(db, await read(upload('a')));
    await expectFiles(2);
  });

  scenario('a lost answer keeps an encoded file that only the second form of a table has', async (tools) => {
    const { db, read, bucket, rows, expectFiles } = tools;
    // Drizzle keeps the columns of the first table that it sees under a name.
    await expectFiles(0);
    const encoded = core.customType({
      dataType: () => 'text',
      toDriver: ({ key }) => btoa(key),
      fromDriver: (stored) => atob(stored),
    });
    const own = table('takes', { id: id(), parent: int(), title: text(20), audio: encoded() });
    const options = { fields: ['title'], references: { parent: own.id } };
    const form = ModelForm.define(own, { ...options, overrides: { audio: new StoredFileField(streamed) } });
    const F = ModelForm.define(own, options).extend({ parts: new InlineFormSet({ form }) });
    await saveAndLoseAnswer(db, await read(json({ title: 'a', parts: [{ title: 'b', audio: URI }] }), {}, F));
    const named = (await rows(own)).flatMap(({ audio }) => audio ?? []);
    assert.lengthOf(named, 1);
    assert.deepEqual(await bucket.keys(), named);
  });

  scenario(
    'a file that is replaced, cleared or deleted with its row goes; one that is sent back stays',
    async ({ read, create, extras, expectFiles }) => {
      const { id: own } = await create('a', ['stems', SMALL], ['stems', SMALL], ['parts[0][audio]', SMALL]);
      const other = await create('b');
      const change = async (edit) => {
        const instance = await Take.find({ id: own }, { extras });
        return read(json(edit(Take.serialize(instance))), { instance });
      };
      const same = await change((sent) => sent);
      assert.notIncludeMembers(same.changedData, ['audio']);
      await same.save();
      await expectFiles(7);
      for (const audio of [other.audio, `/files/${other.audio}`, 'AQID'])
        assert.deepEqual(codes(await change((sent) => ({ ...sent, audio }))), ['invalid_uri@audio']);
      assert.deepEqual(
        codes(
          await change((sent) => ({
            ...sent,
            cover: other.cover.key,
            audio: sent.stems[0],
            parts: [{ audio: sent.audio }],
          })),
        ),
        ['invalid_uri@audio', 'invalid_uri@cover', 'invalid_uri@parts.0.audio'],
      );
      await (await change((sent) => ({ ...sent, audio: URI, cover: null, stems: [sent.stems[1], URI, URI] }))).save();
      await expectFiles(7);
      await (await change((sent) => ({ ...sent, parts: [{ id: sent.parts[0].id, DELETE: true }] }))).save();
      await (await read(json([{ id: own, DELETE: true }]), {}, modelFormSet(Take, { canDelete: true }))).save();
      await expectFiles(2);
    },
  );

  scenario(
    'of requests that change one row’s files at once, no row names one that is gone',
    async ({ read, create, expectFiles }) => {
      const instance = await create('a', ['stems', SMALL], ['stems', SMALL]);
      const sent = Take.serialize(instance);
      const patch = (data) => read(json(data), { instance, partial: true });
      const [stale, adding] = [await patch(sent), await patch({ stems: [...sent.stems, URI] })];
      const forms = await Promise.all([1, 2, 3].map(() => patch({ audio: URI, cover: URI, stems: [sent.stems[0]] })));
      await Promise.all(forms.map((form) => form.save()));
      await stale.save();
      assert.instanceOf(await errorOf(() => adding.save()), ValidationError);
      await expectFiles(3);
    },
  );

  scenario('a clean-up that fails hides no error, and fails no save', async ({ read, create, extras, expectFiles }) => {
    const broken = { store: { ...extras.store, delete: () => Promise.reject(new Error('No deleting.')) } };
    assert.deepEqual(codes(await read(upload('x'.repeat(21)), { extras: broken })), ['max_length@title']);
    const refused = await read(upload('boom'), { extras: broken });
    assert.instanceOf(await errorOf(() => refused.save()), ValidationError);
    await (await read(upload('b'), { instance: await create('a'), extras: broken })).save();
    await expectFiles(2, 5);
  });

  scenario(
    'a route that throws, or answers with an error, loses the files that it has not saved',
    async ({ extras, expectFiles }) => {
      const waited = [];
      const app = new Hono()
        .onError((_, c) => c.body(null, 500))
        .post('/:steps', apiForm(Take, { extras: () => extras }), async (c) => {
          const { steps } = c.req.param();
          if (steps.includes('save')) await c.var.form.save({ commit: !steps.includes('own') });
          if (steps.includes('throw')) throw new Error('A bug.');
          return c.body(null, steps.includes('refuse') ? 403 : 204);
        });
      const send = (steps) => {
        const { headers, body } = upload(steps);
        return app.request(
          `/${steps}`,
          { method: 'POST', headers, body, duplex: 'half' },
          {},
          { waitUntil: (work) => waited.push(work) },
        );
      };
      for (const steps of ['throw', 'refuse']) await send(steps);
      await expectFiles(0);
      for (const steps of ['save', 'save,throw', 'save,refuse', 'own,save,throw']) await send(steps);
      await expectFiles(6, 2);
      assert.lengthOf(waited, 6);
    },
  );

  scenario('a file that the program gives to another form’s save stays when the route fails', async (tools) => {
    const { read, create, extras, expectFiles } = tools;
    const instance = await create('a');
    const Raw = fieldForm(new StoredFileField(streamed));
    const app = new Hono()
      .onError((_, c) => c.body(null, 500))
      .post('/:title', apiForm(Raw, { extras: () => extras }), async (c) => {
        const form = await read(json(c.req.param()), { instance, partial: true });
        const commit = c.req.param('title') !== 'own';
        const values = await form.save({ commit, values: { audio: c.req.valid('json').key } });
        if (!commit) await tools.db.insert(takes).values(values);
        throw new Error('A bug.');
      });
    for (const title of ['b', 'boom', 'own']) {
      await app.request(`/${title}`, { method: 'POST', body: LARGE, headers: { 'Content-Type': 'audio/ogg' } });
      await expectFiles(title === 'own' ? 3 : 2);
    }
  });

  scenario('the files of a row that the program has stored stay when saveM2m fails', async (tools) => {
    const form = await tools.read(upload('a', ['parts[0][title]', 'boom']));
    const { audio, cover } = form.cleanedData;
    await tools.db.insert(takes).values({ id: 1, audio: audio.key, cover });
    assert.instanceOf(await errorOf(() => form.saveM2m({ id: 1 })), ValidationError);
    await tools.expectFiles(2);
  });

  scenario('text that the program has moved to a file’s place neither takes nor deletes a file', async (tools) => {
    const { read, create, bucket } = tools;
    const victim = (await create('a')).audio;
    const file = () => new StoredFileField(streamed);
    for (const stems of [
      new MultiValueField({ fields: [file(), new CharField()], compress: ([own, alt]) => ({ alt, own }) }),
      new MultiValueField({ fields: [file(), new CharField()], compress: (parts) => parts.reverse() }),
      new MultiValueField({ fields: [file(), new CharField()], convert: (parts) => parts.reverse() }),
    ]) {
      const F = ModelForm.define(takes, { fields: [], overrides: { stems } });
      const instance = await (await read(json({ stems: [URI, victim] }), {}, F)).save();
      assert.deepEqual(codes(await read(json({ stems: [victim, 'x'] }), { instance }, F)), ['invalid_uri@stems']);
      await (await read(json({ stems: [URI, 'x'] }), { instance }, F)).save();
      assert.include(await bucket.keys(), victim);
    }
  });

  scenario('nor does text that fieldFor’s field or a nested form’s hook has put there', async (tools) => {
    const { read, create, bucket } = tools;
    const victim = (await create('a')).audio;
    const file = () => new StoredFileField(streamed);
    class Source extends Form.define({ own: file(), link: new CharField({ required: false }) }) {
      clean() {
        return { own: this.cleanedData.own ?? this.cleanedData.link };
      }
    }
    const names = new FieldList({ field: file(), convert: (files) => files.map(() => victim) });
    for (const [options, first, second] of [
      [{ fields: ['stems'], fieldFor: () => names }, [URI], [URI, URI]],
      [{ fields: [], overrides: { stems: new FormField({ form: Source }) } }, { link: victim }, { own: URI }],
    ]) {
      const F = ModelForm.define(takes, options);
      const instance = await (await read(json({ stems: first }), {}, F)).save();
      await (await read(json({ stems: second }), { instance }, F)).save({ values: { stems: null } });
      assert.include(await bucket.keys(), victim);
    }
  });

  scenario('a default file that a function or SQL gives is not deleted', async ({ read, bucket, db }) => {
    await bucket.store.put('default', new Blob(['a']).stream(), { name: 'a', type: 'audio/ogg', size: 1 });
    await db.insert(takes).values([1, 2].map((id) => ({ id, audio: 'default' })));
    for (const [id, audio] of [
      [1, text(80).$default(() => 'default')],
      [2, text(80).default(sql`'default'`)],
    ]) {
      const own = table('takes', { id: kits[dialect].id(), audio });
      const F = ModelForm.define(own, { fields: [], overrides: { audio: new StoredFileField(streamed) } });
      const instance = await (await read(json({ audio: URI }), { instance: { id, audio: 'default' } }, F)).save();
      const { audio: key } = await (await read(json({ audio: URI }), { instance }, F)).save();
      assert.includeMembers(await bucket.keys(), ['default', key]);
      assert.notInclude(await bucket.keys(), instance.audio);
    }
  });

  scenario('a file that is sent back does not go through the validators again', async ({ read }) => {
    const audio = new StoredFileField({ ...streamed, validators: [new FileExtensionValidator(['ogg'])] });
    const F = ModelForm.define(takes, { fields: [], overrides: { audio } });
    const instance = await (await read(json({ audio: URI }), {}, F)).save();
    assert.deepEqual(codes(await read(json(F.serialize(instance)), { instance }, F)), []);
    const other = json({ audio: URI.replace('b.ogg', 'b.exe') });
    assert.deepEqual(codes(await read(other, { instance }, F)), ['invalid_extension@audio']);
  });

  if (dialect === 'sqlite')
    scenario('a list in a custom type cannot keep a file that another save has deleted', async (tools) => {
      const { read, expectFiles } = tools;
      // Drizzle keeps the columns of the first table that it sees under a name.
      await expectFiles(0);
      const asText = core.customType({ dataType: () => 'text', toDriver: JSON.stringify, fromDriver: JSON.parse });
      const stems = new FieldList({ field: new StoredFileField(streamed) });
      const F = ModelForm.define(table('takes', { id: id(), stems: asText() }), { fields: [], overrides: { stems } });
      const first = await (await read(json({ stems: [URI] }), {}, F)).save();
      const adding = (instance) => read(json({ stems: [...F.serialize(instance).stems, URI] }), { instance }, F);
      const instance = await (await adding(first)).save();
      const late = await adding(instance);
      await (await read(json({ stems: [URI] }), { instance }, F)).save();
      assert.instanceOf(await errorOf(() => late.save()), ValidationError);
      await expectFiles(1);
    });

  // The others have no transaction that can wait for a store.
  if (dialect === 'sqlite') return;
  scenario(
    'in the program’s own transaction, both the old file and the new stay',
    async ({ db, read, create, expectFiles }) => {
      const instance = await create('a');
      const work = async (within) => {
        await (await read(upload('b'), { instance, extras: { db: within } })).save();
        within.rollback();
      };
      await errorOf(() => db.transaction(work));
      await expectFiles(2, 2);
    },
  );
}
