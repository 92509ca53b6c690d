import { eq } from 'drizzle-orm';
import type { ImageFile } from 'fetch-api-forms/image';
import type { NewAlbumForm } from './forms.ts';
import type { Database, Storage } from './storage.ts';
import { albums, songs } from './tables.ts';

export type Album = typeof albums.$inferSelect;

export type WholeAlbum = Album & { songs: (typeof songs.$inferSelect)[] };

export async function findAlbum(db: Database, id: number): Promise<Album | undefined> {
  const [album] = await db.select().from(albums).where(eq(albums.id, id));
  return album;
}

export async function withSongs(db: Database, album: Album): Promise<WholeAlbum> {
  return {
    ...album,
    songs: await db.select().from(songs).where(eq(songs.albumId, album.id)).orderBy(songs.id),
  };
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

export async function createAlbum(storage: Storage, form: NewAlbumForm): Promise<WholeAlbum> {
  const { cover } = form.cleanedData;
  const album = await (cover
    ? withCover(storage, cover, (coverKey) => form.save({ values: { coverKey } }))
    : form.save());
  return withSongs(storage.db, album);
}
