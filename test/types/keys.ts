// `readOnly`, `keyCase` and `envelope`.
import * as f from 'fetch-api-forms';
import { expectType } from './helpers.ts';

declare const flag: boolean;
const text = new f.CharField();

class Account extends f.Form.define({
  id: new f.IntegerField({ readOnly: true }),
  seen: new f.DateTimeField({ readOnly: true, required: false }),
  password: new f.CharField({ writeOnly: true }),
  name: new f.CharField({ readOnly: false }),
  role: new f.CharField({ readOnly: flag }),
}) {}
expectType<f.Input<typeof Account>>().toBe<{ password: string; name: string; role?: string }>();
expectType<f.Output<typeof Account>>().toBe<{ password: string; name: string; role?: string }>();
expectType<keyof typeof Account.fields>().toBe<'id' | 'seen' | 'password' | 'name' | 'role'>();

const names = { releasedOn: text, userID: text, HTMLBody: text, line2Text: text, 'a_b-c d': text, žlutýKůň: text };
const Snake = f.Form.define(names, { keyCase: 'snake' });
const Pascal = Snake.extend({}, { keyCase: 'pascal' });
expectType<keyof f.Input<typeof Snake>>().toBe<
  'released_on' | 'user_id' | 'html_body' | 'line2_text' | 'a_b-c d' | 'žlutý_kůň'
>();
expectType<keyof f.Input<typeof Pascal>>().toBe<
  'ReleasedOn' | 'UserID' | 'HTMLBody' | 'Line2Text' | 'ABCD' | 'ŽlutýKůň'
>();
expectType<keyof f.Output<typeof Snake>>().toBe<keyof typeof names>();

// `mapping` wins, also over a key that `keyCase` would give another field
const Mapped = f.Form.define({ aB: text, cD: text, eF: text }, { keyCase: 'snake', mapping: { c_d: 'aB' } });
expectType<f.Input<typeof Mapped>>().toBe<{ c_d: string; cD: string; e_f: string }>();

class Song extends f.Form.define({ songTitle: text }, { envelope: 'song', keyCase: 'pascal' }) {}
class Artist extends f.Form.define({ fullName: text }) {}
class Album extends f.Form.define(
  { mainArtist: new f.FormField({ form: Artist }), draft: new f.FormField({ form: Song, partial: true }) },
  { envelope: 'album', keyCase: 'snake' },
).extend({ allSongs: new f.FormFieldList({ form: Song }) }) {}
expectType<f.Input<typeof Album>>().toBe<{
  album: {
    main_artist: { fullName: string };
    draft: { song: { SongTitle?: string } };
    all_songs: { song: { SongTitle: string } }[];
  };
}>();
const Songs = f.formSet(Song);
expectType<f.Input<typeof Songs>>().toBe<{ song: { SongTitle: string } }[]>();
expectType<f.Output<typeof Songs>>().toBe<{ songTitle: string }[]>();

// A generic function uses the form that it builds
async function versionOf<F extends f.Field, Item extends f.FormOf>(value: F, form: Item, request: Request) {
  const Versioned = f.Form.define({ value, items: new f.FormFieldList({ form }), version: new f.IntegerField() });
  return (await Versioned.createFromRequest(request)).cleanedData.version.toFixed();
}
expectType(await versionOf(text, Song, new Request('/'))).toBe<string>();
