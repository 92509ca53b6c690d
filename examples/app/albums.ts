import { eq } from 'drizzle-orm';
import type { ImageFile } from 'fetch-api-forms/image';
import type { NewAlbumForm } from './forms.ts';
import type { Database, Storage } from './storage.ts';
import { albums, songs } from './tables.ts';

export type Album = typeof albums.$inferSelect;

export async function findAlbum(db: Database, id: string | undefined): Promise<Album | undefined> {
  const [album] = await db
    .select()
    .from(albums)
    .where(eq(albums.id, Number(id)));
  return album;
}

export function summarize({ coverKey, ...album }: Album): object {
  return { ...album, cover: coverKey && `/albums/${album.id}/cover` };
}

export async function present(db: Database, album: Album): Promise<object> {
  const { id, title, duration, metadata } = songs;
  const tracks = await db
    .select({ id, title, duration, metadata })
    .from(songs)
    .where(eq(songs.albumId, album.id))
    .orderBy(id);
  return { ...summarize(album), songs: tracks };
}

/** Stores the file and then the row that names it, so that a failure leaves neither. */
export async function withCover<T>(
  { covers }: Storage,
  cover: ImageFile,
  saveRow: (coverKey: string) => Promise<T>,
): Promise<T> {
  const key = `${crypto.randomUUID()}.${cover.image.format}`;
  await covers.put(key, cover);
  try {
    return await saveRow(key);
  } catch (error) {
    await covers.delete(key);
    throw error;
  }
}

export async function createAlbum(storage: Storage, form: NewAlbumForm): Promise<object> {
  const { cover } = form.cleanedData;
  const album = await (cover
    ? withCover(storage, cover, (coverKey) => form.save({ values: { coverKey } }))
    : form.save());
  return present(storage.db, album);
}
