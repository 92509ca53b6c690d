import type { Loaded } from 'fetch-api-forms/drizzle';
import type { ImageFile } from 'fetch-api-forms/image';
import type { AlbumForm, NewAlbumForm } from './forms.ts';
import type { Storage } from './storage.ts';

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

export function createAlbum(storage: Storage, form: NewAlbumForm): Promise<Loaded<AlbumForm>> {
  const { cover } = form.cleanedData;
  return cover
    ? withCover(storage, cover, (coverKey) => form.save({ values: { coverKey }, load: true }))
    : form.save({ load: true });
}
