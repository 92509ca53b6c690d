import {
  AnyField,
  BooleanField,
  CharField,
  DateTimeField,
  DictionaryField,
  DurationField,
  EnumField,
  FieldList,
  Form,
  FormField,
  IntegerField,
  ValidationError,
} from 'fetch-api-forms';
import { InlineFormSet, listForm, ModelForm, modelFormSet } from 'fetch-api-forms/drizzle';
import { ImageField } from 'fetch-api-forms/image';
import { type FileStore, StoredFileField } from 'fetch-api-forms/storage';
import sample from '../album.json' with { type: 'json' };
import type { Storage } from './storage.ts';
import { albums, recordings, songs } from './tables.ts';

/** A schema names one spelling of an instant, though the form reads more. */
const album = { ...sample, metadata: { created_at: '2019-10-21T17:57:03Z' } };

class ArtistForm extends Form.define({
  name: new CharField({ maxLength: 100 }),
  genres: new FieldList({ field: new CharField({ maxLength: 30 }) }),
  members: new IntegerField(),
}) {}

/** MessagePack has values that a JSON column would change. */
function validateJson(value: unknown): void {
  if (value instanceof Uint8Array || (typeof value === 'number' && !Number.isFinite(value))) {
    throw new ValidationError('Send only what JSON can hold.');
  }
  if (value && typeof value === 'object') Object.values(value).forEach(validateJson);
}

class SongForm extends ModelForm.define(songs, {
  fields: ['title', 'duration', 'metadata'],
  readOnly: ['id'],
  overrides: { duration: new DurationField(), metadata: new AnyField({ required: false, validators: [validateJson] }) },
}) {}

export class AlbumForm extends ModelForm.define(albums, {
  fields: ['title', 'year', 'artist', 'songs', 'type', 'metadata', 'note', 'explicit'],
  readOnly: ['id'],
  overrides: {
    year: new IntegerField({ minValue: 1900 }),
    artist: new FormField({ form: ArtistForm }),
    songs: new InlineFormSet({ form: SongForm, maxNum: 1000, partial: true }),
    metadata: new DictionaryField({ valueField: new DateTimeField() }),
    note: new CharField({ required: false }),
    explicit: new BooleanField({ required: false }),
    cover: new CharField({
      readOnly: true,
      nullable: true,
      from: ({ id, cover }: { id: number; cover: string | null }) => cover && `/albums/${id}/cover`,
      helpText: 'The path of the cover.',
    }),
  },
  docs: { examples: [{ note: 'second pressing' }, album] },
}) {}

export class AlbumSummary extends AlbumForm.extend({ songs: null }) {}

const store = ({ files }: Storage): FileStore => files;

const cover = {
  store,
  field: new ImageField({ maxLength: 10_000_000 }),
  writeOnly: true,
  helpText: 'An image, as a Data URI or a file.',
} as const;

export class NewAlbumForm extends AlbumForm.extend(
  { cover: new StoredFileField({ ...cover, required: false }) },
  { docs: { examples: [album] } },
) {}

export class CoverForm extends ModelForm.define(albums, {
  fields: [],
  overrides: { cover: new StoredFileField(cover) },
}) {}

export class RecordingForm extends ModelForm.define(recordings, {
  fields: ['title'],
  readOnly: ['id'],
  overrides: {
    audio: new StoredFileField({
      store,
      maxLength: 120_000_000,
      prefix: 'audio/',
      url: (key) => `/${key}`,
      helpText: 'A file of any type, which is streamed.',
    }),
  },
}) {}

export class ImportForm extends modelFormSet(AlbumForm, { minNum: 1, maxNum: 1000 }) {}

export class AlbumList extends listForm(AlbumSummary, {
  filters: { id: ['in'], type: ['exact'], year: ['gte', 'lte'] },
  search: ['title', 'note'],
  ordering: ['year', 'title'],
  defaultOrdering: '-id',
  count: true,
}) {}

const pageSize = { minValue: 1, maxValue: 100 };

export class SearchForm extends Form.define({
  type: new EnumField({ enum: ['cd', 'vinyl'], required: false }),
  ids: new FieldList({ field: new IntegerField(), separator: ',', maxLength: 50, required: false }),
  limit: new IntegerField({ ...pageSize, required: false, helpText: 'The cookie page_size, or 20, by default.' }),
}) {}

export class Preferences extends Form.define(
  { pageSize: new IntegerField({ ...pageSize, default: 20 }) },
  { keyCase: 'snake' },
) {}

export class AlbumKey extends Form.define({ id: new IntegerField() }) {}

export class CacheHeaders extends Form.define({
  'If-None-Match': new FieldList({ field: new CharField(), separator: ',', required: false }),
}) {}
