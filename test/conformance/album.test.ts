import { compile } from '../../src/compile/index.ts';
import { assertCase, build } from '../support/conformance.ts';
import { json, msgpack } from '../support/forms.ts';
import { test } from '../support/harness.ts';
import album from './album.json' with { type: 'json' };

for (const [path, AlbumForm] of Object.entries({ default: build(album.form), compiled: compile(build(album.form)) })) {
  for (const [format, send] of Object.entries({ JSON: json, MessagePack: msgpack })) {
    test(`conformance: every album as ${format}, ${path} path`, async () => {
      for (const expected of album.cases) assertCase(await AlbumForm.createFromRequest(send(expected.input)), expected);
    });
  }
}
