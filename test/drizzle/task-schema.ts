import { kits } from './schema.ts';

/** The tables of two tenants, with cascades, and the SQL that makes them anew. */
export function taskSchemaFor(dialect) {
  const { core, table, id, text, int, idSql } = kits[dialect];
  const cascade = { onDelete: 'cascade' };
  const orgId = () => int('org_id').notNull();
  const projects = table('projects', { id: id(), orgId: orgId(), name: text(20).notNull() });
  const tasks = table(
    'tasks',
    {
      id: id(),
      orgId: orgId(),
      title: text(20).notNull(),
      projectId: int('project_id').references(() => projects.id),
      parentId: int('parent_id').references(() => tasks.id, cascade),
    },
    (t) => [core.unique().on(t.orgId, t.title)],
  );
  const notes = table('notes', {
    id: id(),
    orgId: orgId(),
    taskId: int('task_id')
      .notNull()
      .references(() => tasks.id, cascade),
    body: text(20).notNull(),
  });
  const tags = table(
    'tags',
    { id: id(), orgId: orgId(), name: text(10).notNull(), hidden: int().notNull().default(0) },
    (t) => [core.unique().on(t.orgId, t.name)],
  );
  const taskTags = table(
    'task_tags',
    {
      taskId: int('task_id')
        .notNull()
        .references(() => tasks.id, cascade),
      tagId: int('tag_id')
        .notNull()
        .references(() => tags.id),
      orgId: orgId(),
    },
    (t) => [core.primaryKey({ columns: [t.taskId, t.tagId] })],
  );
  const toTask = (column) => `foreign key (${column}) references tasks (id) on delete cascade`;
  const statements = [
    ...(dialect === 'sqlite' ? ['pragma foreign_keys = on'] : []),
    ...['extra', 'task_tags', 'tags', 'notes', 'tasks', 'projects'].map((name) => `drop table if exists ${name}`),
    `create table projects (id ${idSql}, org_id integer not null, name varchar(20) not null)`,
    `create table tasks (id ${idSql}, org_id integer not null, title varchar(20) not null, project_id integer, parent_id integer, unique (org_id, title), foreign key (project_id) references projects (id), ${toTask('parent_id')})`,
    `create table notes (id ${idSql}, org_id integer not null, task_id integer not null, body varchar(20) not null check (body <> 'boom'), ${toTask('task_id')})`,
    `create table tags (id ${idSql}, org_id integer not null, name varchar(10) not null, hidden integer not null default 0, unique (org_id, name))`,
    `create table task_tags (task_id integer not null, tag_id integer not null, org_id integer not null, primary key (task_id, tag_id), ${toTask('task_id')}, foreign key (tag_id) references tags (id))`,
    "insert into projects (org_id, name) values (1, 'ours'), (2, 'theirs')",
    "insert into tasks (org_id, title, parent_id) values (1, 'a', null), (1, 'b', 1), (1, 'c', null), (2, 'a', null)",
    "insert into notes (org_id, task_id, body) values (1, 1, 'ours'), (2, 4, 'theirs')",
    "insert into tags (org_id, name, hidden) values (1, 'red', 0), (1, 'blue', 0), (1, 'secret', 1), (2, 'red', 0)",
    'insert into task_tags (task_id, tag_id, org_id) values (4, 4, 2)',
  ];
  return { projects, tasks, notes, tags, taskTags, statements, scope: ({ orgId = 1 }) => ({ orgId }) };
}
