// Mutates good input for each parser of ours, and reports any exception or slow answer. Arguments: seconds, and a seed.

import process from 'node:process';
import { ImageField } from '../src/image/index.ts';
import * as f from '../src/index.ts';
import { RRuleField } from '../src/rrule/index.ts';
import { StoredFileField } from '../src/storage/index.ts';
import fieldCases from '../test/conformance/fields.json' with { type: 'json' };
import rules from '../test/conformance/recurrence.json' with { type: 'json' };
import { bitmaps } from '../test/image/bitmaps.ts';
import images from '../test/image/images.json' with { type: 'json' };

interface Target {
  /** Binary ones have a character for each byte. */
  readonly seeds: string[];
  run(input: string): unknown;
}

const [seconds = 30, seed = Date.now() % 2 ** 31] = process.argv.slice(2).map(Number);
const SLOW_MS = 1500;
const TOKENS = [
  '\0',
  '\xff',
  '\r\n',
  ' ',
  '"',
  '\\',
  '%',
  '[',
  ']',
  '{',
  '.',
  ',',
  ';',
  ':',
  '=',
  '-',
  '0',
  '9',
  'e999',
  '[]',
  '__proto__',
  '\ud800',
  '٣',
];

let state = seed || 1;
function below(limit: number): number {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return (state >>> 0) % limit;
}
const pick = <T>(items: T[]): T => items[below(items.length)] as T;

function mutate(text: string, seeds: string[]): string {
  const at = below(text.length + 1);
  const end = at + below(4);
  const other = pick(seeds);
  // A long repeat shows whatever takes more than linear time.
  const pieces = [
    () => '',
    () => pick(TOKENS),
    () => String.fromCharCode(below(256)),
    () => other.substring(below(other.length + 1), below(other.length + 1)),
    () => text.slice(at, end).repeat(below(30) ? 3 : 50_000),
  ];
  return text.slice(0, at) + pick(pieces)() + text.slice(end);
}

const toBytes = (text: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from({ length: text.length }, (_, at) => text.charCodeAt(at));

function fieldTarget(
  field: f.Field,
  seeds: string[],
  prepare: (input: string) => unknown = String,
  use?: (value: never) => unknown,
): Target {
  const OneField = f.Form.define({ v: field });
  const run = async (input: string): Promise<unknown> => {
    const form = await new OneField({ v: prepare(input) }, { locale: 'de' }).validate();
    return form.isValid() ? use?.(form.cleanedData.v as never) : form.toResponse();
  };
  return { seeds, run };
}

const required = false;
const Song = f.Form.define({
  title: new f.CharField(),
  tags: new f.FieldList({ field: new f.IntegerField(), required }),
});
const Album = f.Form.define({
  v: new f.AnyField({ required }),
  songs: new f.FormFieldList({ form: Song, required }),
  at: new f.SplitDateTimeField({ required }),
  file: new f.FileField({ required }),
});

async function send(type: string, body: string): Promise<unknown> {
  const headers = { 'Content-Type': type.replace(/[^ -~]/g, '') };
  const form = await Album.createFromRequest(
    new Request('http://localhost/', { method: 'POST', headers, body: toBytes(body) }),
  );
  return form.isValid() || form.toResponse();
}

const stored = new StoredFileField({
  store: () => ({ put: (_key, content) => new Response(content).arrayBuffer(), delete: async () => {} }),
  maxLength: 1e9,
  required,
});
const Streamed = Album.extend({ file: stored });

/** Reads a body in chunks and whole, which must give the same. Each `\x01` stands for enough bytes to have a file streamed. */
async function sendStreamed(text: string): Promise<void> {
  const bytes = toBytes(text.replace('\x01', 'y'.repeat(65_400 + below(200))));
  const read = async (body: BodyInit, coding: string): Promise<string> => {
    const headers = { 'Content-Type': 'multipart/form-data; boundary=b', 'Content-Encoding': coding };
    const init = { method: 'POST', headers, body, duplex: 'half' };
    const form = await Streamed.createFromRequest(new Request('http://localhost/', init));
    // A streamed file is refused before the rest is read, so only the verdicts can be compared.
    return form.isValid()
      ? JSON.stringify({ ...form.cleanedData, file: { ...form.cleanedData.file, key: '' } })
      : 'invalid';
  };
  let at = 0;
  const chunks = new ReadableStream({
    pull(controller): void {
      const start = at;
      at += 1 + below(20_000);
      if (start < bytes.length) controller.enqueue(bytes.slice(start, at));
      else controller.close();
    },
  });
  // This coding changes nothing, but has the body read whole.
  const [streamed, whole] = [await read(chunks, 'identity'), await read(bytes, 'identity, identity')];
  if (streamed !== whole)
    throw new Error(`In chunks it is ${streamed.slice(0, 200)}, and whole ${whole.slice(0, 200)}.`);
}

const HeaderForm = f.Form.define({
  h: new f.FieldList({ field: new f.CharField(), separator: ',' }),
  at: new f.DateTimeField({ required }),
});

async function sendHeader(source: 'header' | 'cookie', name: string, text: string): Promise<unknown> {
  const headers = { [name]: text.replace(/[^\t -\xff]|\x7f/g, '') };
  const form = await HeaderForm.createFromRequest(new Request('http://localhost/', { headers }), { source });
  return form.isValid() || form.toResponse();
}

const Patched = Album.extend({
  song: new f.FormField({ form: Song }),
  byName: new f.DictionaryField({ valueField: new f.UnionField({ discriminator: 'kind', forms: { a: Song } }) }),
});

async function sendPatch(body: string): Promise<unknown> {
  const headers = { 'Content-Type': 'application/merge-patch+json' };
  const initial = { v: { a: { b: 1 } }, song: { title: 'a', tags: [1] }, byName: { x: { kind: 'a', title: 'b' } } };
  const request = new Request('http://localhost/', { method: 'PATCH', headers, body: toBytes(body) });
  const form = await Patched.createFromRequest(request, { partial: true, initial });
  return form.isValid() ? form.changedData : form.toResponse();
}

const PART =
  '--b\r\nContent-Disposition: form-data; name="songs[0]"\r\nContent-Type: application/json\r\n\r\n{"title":"a"}\r\n--b\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\nx\r\n--b--';

const ODD_PARTS = [
  `name=file;\r\n filename="=?utf-8?B?w5o=?= =?utf-8?Q?=C4=8D?="; filename*=utf-8'cs'%C3%9A\r\n\r\nx`,
  `name=file; filename*0*=utf-8''%C3; filename*1="a"\r\nContent-Transfer-Encoding: base64\r\n\r\naGk=`,
  'name=v\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\n=C5=BE=\r\na',
  'name=v\r\nContent-Type: multipart/mixed; boundary=c\r\n\r\n--c\r\nContent-Disposition: attachment; filename=a\r\n\r\na\r\n--c--',
  'name=_charset_\r\n\r\nwindows-1250\r\n--b \r\nContent-Disposition: form-data; name=file\r\n\r\n\xff\0',
].map((rest) => `--b\r\nContent-Disposition: form-data; ${rest}\r\n--b--`);

const targets: Record<string, Target> = {
  'media types': {
    seeds: ['application/json; charset="utf-8"', 'multipart/form-data; boundary=b', 'a/b+json;charset=utf-16'],
    run: (type) => send(type, PART),
  },
  JSON: {
    seeds: ['{"v":[1.5e3,"a\\"",{"b":null}],"songs":[{"title":12345678901234567890}]}'],
    run: (body) => send('application/json', body),
  },
  MessagePack: {
    seeds: ['\x81\xa1v\x95\xcf12345678\xd6\xff1234\xc4\x01a\x81\x01\xc0\xcb12345678'],
    run: (body) => send('application/msgpack', body),
  },
  multipart: {
    seeds: [PART, `\xef\xbb\xbf${PART.replaceAll('\r', '')}`, PART.replaceAll('\n', ''), ...ODD_PARTS],
    run: (body) => send('multipart/form-data; boundary=b', body),
  },
  'streamed multipart': {
    seeds: [PART, PART.replaceAll('\r', ''), ...ODD_PARTS].flatMap((body) => {
      const withSong = body.includes('songs') ? body : `${PART.slice(0, PART.indexOf('--b', 1))}${body}`;
      return [withSong, withSong.replace(/(\r?\n--b--)$/, '\x01$1')];
    }),
    run: sendStreamed,
  },
  'bracket keys': {
    seeds: [
      'songs[0][title]=a&songs.0.tags[]=1&v[a][]=%41',
      'songs[][title]=a&at[1]=7:30&songs={}',
      'songs[0]title=%E9&v[0]=&file=aGk=',
    ],
    run: (body) => send('application/x-www-form-urlencoded', body),
  },
  'merge patches': {
    seeds: ['{"v":{"a":{"b":null,"c":[{}]}},"song":{"tags":null},"byName":{"x":{"title":"c"},"y":{"kind":"a"}}}'],
    run: sendPatch,
  },
  'header lists': {
    seeds: ['"p,q", , W/"r\\"",', '["a"]', 'Zo\xc3\xab'],
    run: (text) => sendHeader('header', 'h', text),
  },
  'HTTP dates': {
    seeds: ['Tue, 05 Mar 2024 10:00:00 GMT', 'Tuesday, 05-Mar-24 10:00:00 GMT', 'Tue Mar  5 10:00:00 2024'],
    run: (text) => sendHeader('header', 'at', text),
  },
  cookies: {
    seeds: ['z=1; \xa0h="a,%C5%BE" ;\tat=2024-03-05; h=Zo\xc3\xab'],
    run: (text) => sendHeader('cookie', 'Cookie', text),
  },
  'Unix times': fieldTarget(new f.DateField({ inputFormats: ['%s', '%s.%f'] }), ['1709632800', '-1.5', '253402300799']),
  'Data URIs': fieldTarget(new f.FileField({ maxLength: 99 }), [
    'data:a/b;charset=x;name="a%20b";base64,SGk=',
    'data:,a%FF',
    'data:a/b,c=d;base64,SGk=',
    'data:a/b;codecs=c,d;base64;name=e,SGk=',
    '-_-_\nAA',
  ]),
  images: fieldTarget(
    new ImageField({ mime: ['image/*', 'image/bmp', 'image/tiff'] }),
    [...Object.values(images).map(atob), ...Object.values(bitmaps).map((file) => String.fromCharCode(...file))],
    toBytes,
  ),
  recurrence: fieldTarget(
    new RRuleField(),
    rules.map((rule) => rule.input),
    String,
    (rule: { after(date: Date): unknown }) => rule.after(new Date(0)),
  ),
};
for (const FieldClass of [
  f.DateField,
  f.TimeField,
  f.DateTimeField,
  f.DurationField,
  f.DecimalField,
  f.IntegerField,
  f.FloatField,
  f.EmailField,
  f.URLField,
  f.GenericIPAddressField,
  f.UUIDField,
]) {
  const { name } = FieldClass;
  const inputs = fieldCases
    .filter((group) => group.field.$field === name)
    .flatMap((group) => group.cases.map((each) => String(each.input)));
  for (const localize of [false, true])
    targets[name + (localize ? ', localized' : '')] = fieldTarget(new FieldClass({ localize }), inputs);
}

console.log(`Seed ${seed}`);
let [passed, failed] = [0, 0];
for (const [name, { seeds, run }] of Object.entries(targets)) {
  for (
    const end = performance.now() + (seconds * 1000) / Object.keys(targets).length;
    performance.now() < end;
    passed++
  ) {
    let input = pick(seeds);
    for (let changes = 1 + below(3); changes > 0 && input.length < 1e5; changes--) input = mutate(input, seeds);
    const start = performance.now();
    try {
      await run(input);
      if (performance.now() - start > SLOW_MS) throw new Error(`It took ${Math.round(performance.now() - start)} ms.`);
    } catch (error) {
      console.log(`${name}: ${JSON.stringify(input.replace(/(.{1,3}?)\1{50,}/gs, '$1$1$1…')).slice(0, 400)}\n`, error);
      failed++;
      break;
    }
  }
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
