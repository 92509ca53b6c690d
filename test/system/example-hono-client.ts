// A program that knows the example by its type alone. `example-clients.test.ts` checks it in strict TypeScript and runs it.
import { hc } from 'hono/client';
import type { api } from '../../examples/app/routes.ts';

export async function use(url: string, cover: File) {
  const { albums } = hc<typeof api>(url);
  const json = {
    title: 'Low Tide',
    year: 1979,
    artist: { name: 'Cold Harbour', genres: ['rock'], members: 4 },
    songs: [{ title: 'Ebb', duration: '4:48' }],
    metadata: { pressed: '2020-01-02T03:04:05Z' },
  };
  const created = await albums.$post({ json: { ...json, type: 'vinyl' } });
  if (created.status !== 201) throw new Error(await created.text());
  const { id, songs = [] } = await created.json();
  const param = { id: String(id) };

  const refused = await albums.$post({ json: { ...json, type: 'cd', year: 1879 } });
  const changed = await albums[':id{[0-9]{1,15}}'].$patch({
    param,
    json: { year: 1980, songs: songs.map((song) => ({ id: song.id, title: song.title.toUpperCase() })) },
  });
  const uploaded = await albums[':id{[0-9]{1,15}}'].cover.$put({ param, form: { cover } });
  const listed = await albums.$get({ query: { type: 'vinyl', ids: [param.id, '99999'] }, cookie: {} });
  const downloaded = await albums[':id{[0-9]{1,15}}'].cover.$get({ param, header: {} });
  return {
    id,
    refused: refused.status === 422 && (await refused.json()).errors.map((error) => error.pointer),
    songs: changed.status === 200 && (await changed.json()).songs?.map((song) => [song.title, song.duration]),
    path: uploaded.status === 200 && (await uploaded.json()).cover,
    years: listed.status === 200 && (await listed.json()).map((album) => album.year),
    bytes: await downloaded.arrayBuffer(),
  };
}

export async function onlyChecked({ albums }: ReturnType<typeof hc<typeof api>>) {
  const album = albums[':id{[0-9]{1,15}}'];
  const param = { id: '1' };
  // @ts-expect-error
  await albums.$post({ json: { title: 'Low Tide' } });
  // @ts-expect-error
  await album.$patch({ param, json: { type: 'tape' } });
  // @ts-expect-error
  await album.cover.$put({ param, form: {} });
  const read = await album.$get({ param });
  if (read.status !== 200) return;
  const answer = await read.json();
  answer.artist.name.toUpperCase();
  // @ts-expect-error
  answer.coverKey;
}
