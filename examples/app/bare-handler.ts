import { AlbumForm, NewAlbumForm } from './forms.ts';
import type { Storage } from './storage.ts';

/** `POST /albums` once more, with no framework. */
export async function handleNewAlbum(request: Request, storage: Storage): Promise<Response> {
  const form = await NewAlbumForm.createFromRequest(request, { extras: storage });
  if (!form.isValid()) return form.toResponse();
  return Response.json(AlbumForm.serialize(await form.save({ load: true })), { status: 201 });
}
