import { CharField, Form, FormFieldList, ModelChoiceField, ModelMultipleChoiceField } from '../../../src/index.ts';
import { codes, table } from '../../support/forms.ts';
import { assert, errorOf, test, tick } from '../../support/harness.ts';

const rows = [
  { id: 1, name: 'a' },
  { id: 2, name: 'b' },
];

test('model choices: rows from an array', () => {
  table(new ModelChoiceField({ queryset: rows }), [
    [1, rows[0]],
    ['2', rows[1]],
    [3, '!invalid_choice'],
    [{ id: 1 }, '!invalid_choice'],
    [[1], '!invalid_choice'],
    [true, '!invalid_choice'],
  ]);
  table(new ModelChoiceField({ queryset: rows, toFieldName: 'name' }), [
    ['b', rows[1]],
    [1, '!invalid_choice'],
  ]);
  table(new ModelMultipleChoiceField({ queryset: rows }), [
    [
      [2, '1', 2],
      [rows[1], rows[0]],
    ],
    [1, '!invalid_list'],
    [[1, 3], '!invalid_choice'],
    [['x'], '!invalid_pk_value'],
    [[[1]], '!invalid_pk_value'],
    [[null], '!invalid_pk_value'],
    [[], '!required'],
  ]);
});

test('model choices: one call for a whole request, whatever stands between the lookups', async () => {
  const calls = [];
  const queryset = async (keys, context) => {
    calls.push([keys, context]);
    await tick();
    return keys.filter((id) => id !== 7).map((id) => ({ id }));
  };
  class Song extends Form.define(
    { title: new CharField(), artist: new ModelChoiceField({ queryset }) },
    { mapping: { by: 'artist' } },
  ) {
    async cleanTitle(title) {
      await tick(title.length % 3);
      return title;
    }
  }
  const Album = Form.define({
    producer: new ModelChoiceField({ queryset }),
    songs: new FormFieldList({ form: Song }),
    guests: new ModelMultipleChoiceField({ queryset }),
    tooMany: new FormFieldList({ form: Song, maxLength: 0 }),
  });
  const songs = Array.from({ length: 1000 }, (_, index) => ({ title: `t${index}`, by: index % 500 }));
  const data = {
    producer: 600,
    songs: [...songs, { title: 'x', by: { id: 1 } }],
    guests: [1, 601],
    tooMany: [{ by: 999 }],
  };
  const extras = { db: 1 };
  const form = await new Album(data, { extras }).validate();
  assert.deepEqual(codes(form), [
    'invalid_choice@songs.7.artist',
    'invalid_choice@songs.507.artist',
    'invalid_choice@songs.1000.artist',
    'max_length@tooMany',
  ]);
  assert.deepEqual(
    calls.map(([keys, context]) => [keys.length, context]),
    [[502, { field: 'id', extras }]],
  );
  await new Album(data).validate();
  assert.lengthOf(calls, 2, 'nothing is kept for the next request');
});

test('model choices: a synchronous queryset keeps the form synchronous, and a failing one is a bug', async () => {
  table(new ModelChoiceField({ queryset: () => rows }), [
    [2, rows[1]],
    ['a\0', '!invalid_choice'],
  ]);
  const field = new ModelChoiceField({ queryset: () => Promise.reject(new RangeError('down')) });
  const List = Form.define({ items: new FormFieldList({ form: Form.define({ field }) }) });
  assert.instanceOf(await errorOf(() => new List({ items: [{ field: 1 }, { field: 2 }] }).validate()), RangeError);
});
