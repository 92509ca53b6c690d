import * as pg from 'drizzle-orm/pg-core';
import { InlineFormSet, ModelForm, queryset } from '../../src/drizzle/index.ts';
import * as f from '../../src/index.ts';
import { toJsonSchema } from '../../src/openapi/index.ts';
import { assert, test } from '../support/harness.ts';
import { responseSchema } from '../support/responses.ts';

const teams = pg.pgTable('teams', { id: pg.serial().primaryKey() });
const users = pg.pgTable('users', {
  id: pg.serial().primaryKey(),
  teamId: pg
    .integer()
    .notNull()
    .references(() => teams.id),
  email: pg.varchar({ length: 254 }),
  age: pg.smallint().notNull().default(0),
  role: pg.text({ enum: ['a', 'b'] }),
  tags: pg.varchar({ length: 5 }).array(),
  born: pg.varchar({ length: 10 }),
});
const seats = pg.pgTable('seats', {
  id: pg.serial().primaryKey(),
  userId: pg.integer().references(() => users.id),
  teamId: pg.integer().references(() => teams.id),
});

test('model forms: the schema of an override has the tighter of its own rule and its column’s', () => {
  const schemaOf = (name, field) =>
    toJsonSchema(ModelForm.define(users, { fields: [], overrides: { [name]: field } })).properties[name];
  assert.equal(schemaOf('email', new f.EmailField()).maxLength, 254);
  assert.equal(schemaOf('email', new f.EmailField({ maxLength: 100, nullable: true })).maxLength, 100);
  assert.equal(schemaOf('email', new f.EmailField({ allowEmpty: true })).anyOf[0].maxLength, 254);
  assert.equal(schemaOf('email', new f.EmailField({ convert: (text) => text.slice(0, 9) })).maxLength, 320);
  assert.deepEqual(schemaOf('age', new f.IntegerField({ minValue: 18 })), {
    type: 'integer',
    minimum: 18,
    maximum: 32_767,
  });
  assert.deepEqual(schemaOf('role', new f.ChoiceField({ choices: ['b', 'c'] })).enum, ['b']);
  assert.deepEqual(schemaOf('role', new f.CharField({ nullable: true })).enum, ['a', 'b', null]);
  assert.equal(schemaOf('tags', new f.FieldList({ field: new f.SlugField() })).items.maxLength, 5);
  assert.notProperty(schemaOf('born', new f.DateField({ inputFormats: ['%d %B %Y'] })), 'maxLength');
});

test('model forms: links and inline rows are never null in a response', () => {
  const F = ModelForm.define(users, {
    fields: ['age'],
    manyToMany: { teams: { through: seats, to: teams, required: false } },
    overrides: { seats: new InlineFormSet({ form: ModelForm.define(seats, { fields: [] }), required: false }) },
  });
  const { properties } = responseSchema(F);
  assert.deepEqual([properties.teams.type, properties.seats.type, properties.age.type], ['array', 'array', 'integer']);
  assert.deepEqual(F.serialize({ age: 1, teams: null, seats: null }), { age: 1 });
  assert.throws(
    () => F.serialize({ age: 1, teams: [{ id: 9, team: { id: 2 } }] }),
    TypeError,
    '"teams.0" may be a link',
  );
  assert.deepEqual(F.serialize({ age: 1, teams: [{ id: 9, teamId: 2, team: { id: 2 } }] }).teams, [2]);
  assert.throws(() => F.serialize({ age: null }), TypeError, '"age" is null');
});

test('Standard JSON Schema: the output of a relation is what validate gives', () => {
  const outputOf = (F) => F['~standard'].jsonSchema.output({ target: 'draft-2020-12' }).properties;
  const rows = [{ id: 1 }];
  const F = f.Form.define({
    one: new f.ModelChoiceField({ queryset: rows }),
    many: new f.ModelMultipleChoiceField({ queryset: queryset(teams) }),
  });
  assert.deepEqual([outputOf(F).one, outputOf(F).many.items], [{ type: 'object' }, { type: 'object' }]);
  assert.deepEqual(outputOf(ModelForm.define(users, { fields: ['teamId'] })).teamId, { type: 'integer' });
});
