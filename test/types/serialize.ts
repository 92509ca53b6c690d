import * as f from 'fetch-api-forms';
import { RRuleField } from 'fetch-api-forms/rrule';
import type { Temporal } from 'temporal-spec';
import { expectType } from './helpers.ts';

declare const day: Temporal.PlainDate;
declare const untyped: unknown;

class Hex<const Options extends f.FieldOptions<number> = Record<never, never>> extends f.Field<
  number,
  Options,
  string
> {
  serialize(value: number): `0x${string}` {
    return `0x${value.toString(16)}`;
  }
}
const people = [{ id: 1, slug: 'a', big: 1n }];

class Values extends f.Form.define({
  id: new f.IntegerField({ readOnly: true }),
  password: new f.CharField({ writeOnly: true }),
  at: new f.DateTimeField(),
  split: new f.SplitDateTimeField(),
  day: new f.DateField({ nullable: true }),
  length: new f.DurationField(),
  big: new f.BigIntegerField(),
  price: new f.DecimalField(),
  file: new f.FileField(),
  rule: new RRuleField(),
  note: new f.CharField({ required: false }),
  filled: new f.IntegerField({ default: 1 }),
  computed: new f.IntegerField({ default: () => 1 }),
  blank: new f.IntegerField({ allowEmpty: true }),
  kind: new f.EnumField({ enum: ['a', 'b'] }),
  owner: new f.ModelChoiceField({ queryset: people }),
  guests: new f.ModelMultipleChoiceField({ queryset: people, toFieldName: 'big' }),
  colours: new f.FieldList({ field: new Hex(), required: false }),
  dates: new f.DictionaryField({ valueField: new f.DateField() }),
  converted: new f.CharField({ convert: (text) => ({ at: new Date(text), seen: new Set([1n]) }) }),
  any: new f.AnyField(),
}) {}
expectType<f.Serialized<typeof Values>>().toBe<{
  id: number;
  at: string;
  split: string;
  day: string | null;
  length: string;
  big: string;
  price: string;
  file: { name: string; type: string; size: number };
  rule: string;
  note?: string | null;
  filled: number;
  computed?: number;
  blank: number | null;
  kind: 'a' | 'b';
  owner: number;
  guests: string[];
  colours?: `0x${string}`[] | null;
  dates: Record<string, string>;
  converted: { at: string; seen: string[] };
  any: unknown;
}>();
expectType(Values.serialize({ ...new Values({}).cleanedData, id: 1 })).toBe<f.Serialized<typeof Values>>();
// @ts-expect-error: cleaned data lacks the id
Values.serialize(new Values({}).cleanedData);

class Song extends f.Form.define(
  { songTitle: new f.CharField(), secret: new f.CharField({ writeOnly: true }) },
  { keyCase: 'snake' },
) {}
class Album extends f.Form.define(
  {
    releasedOn: new f.DateField(),
    songs: new f.FormFieldList({ form: Song }),
    draft: new f.FormField({ form: Song, partial: true, required: false }),
    owner: new f.ModelChoiceField({ queryset: people, required: false }),
  },
  { envelope: 'album', mapping: { on: 'releasedOn' } },
) {}
expectType<f.Serialized<typeof Album>>().toBe<{
  album: { on: string; songs: { song_title: string }[]; draft?: { song_title?: string } | null; owner?: number | null };
}>();
Album.serialize({ releasedOn: day, songs: [{ songTitle: 'a', more: 1 }], more: 1, owner: 1 });
Album.serialize({ releasedOn: new Date(), songs: [], owner: people[0], draft: null });
const rows = [{ releasedOn: '2020-01-01', songs: [], more: 1 }];
expectType(rows.map(Album.serialize)).toBe<f.Serialized<typeof Album>[]>();
// @ts-expect-error: these are no songs
rows.map(Song.serialize);
// @ts-expect-error: the songs are missing
Album.serialize({ releasedOn: day });
// @ts-expect-error: a title is text
Album.serialize({ releasedOn: day, songs: [{ songTitle: 1 }] });
// @ts-expect-error: nothing is known of these songs
Album.serialize({ releasedOn: day, songs: untyped });
// @ts-expect-error: a date is not nullable
Album.serialize({ releasedOn: null, songs: [] });
// @ts-expect-error: the result is not what the program would like
const wished: { other: 1 } & f.Serialized<typeof Song> = Song.serialize({ songTitle: 'a' });

const Songs = f.formSet(Song);
expectType(Songs.serialize([{ songTitle: 'a', more: 1 }])).toBe<{ song_title: string }[]>();
expectType<f.Serialized<typeof Songs>>().toBe<{ song_title: string }[]>();

class Show extends f.Form.define({ at: new f.DateTimeField() }) {}
class Post extends f.Form.define({
  about: new f.UnionField({ discriminator: 'kind', forms: { song: Song, show: Show } }),
}) {}
expectType<f.Serialized<typeof Post>['about']>().toBe<
  { kind: 'song'; song_title: string } | { kind: 'show'; at: string }
>();
Post.serialize(new Post({}).cleanedData);
// @ts-expect-error: a show has no title
Post.serialize({ about: { kind: 'show', songTitle: 'a' } });

interface Comment {
  at: Date;
  replies?: Comment[];
}
class CommentForm extends f.Form.define({
  at: new f.DateTimeField(),
  replies: new f.FormFieldList({ form: (): f.FormOf<Comment> => CommentForm, required: false }),
}) {}
expectType(CommentForm.serialize(new CommentForm({}).cleanedData).replies?.[0]?.replies?.[0]?.at).toBe<
  string | undefined
>();

// A program's own members of this name
class OwnStatic extends Song {
  static serialize(song: { songTitle: string; id: number }, indent: number): string {
    return JSON.stringify(song, null, indent);
  }
}
class OwnProperty extends Song {
  static serialize = (song: f.Output<typeof Song>) => [song.songTitle];
}
class OwnMethod extends f.CharField {
  serialize(text: string, quote: string): string {
    return quote + text + quote;
  }
}
expectType(OwnStatic.serialize({ songTitle: 'a', id: 1 }, 2)).toBe<string>();
expectType(OwnProperty.serialize({ songTitle: 'a', secret: 'b' })).toBe<string[]>();
f.Form.define({
  own: new OwnMethod(),
  nested: new f.FormField({ form: OwnStatic }),
  wished: new f.AnyField({ initial: wished }),
});
